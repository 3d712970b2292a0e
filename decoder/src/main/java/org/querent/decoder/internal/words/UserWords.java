package org.querent.decoder.internal.words;

import java.util.List;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;

/**
 * What a user wants recognized beyond what the models expect.
 *
 * @param boost the weight of a hot word that has none
 * @param added the pronunciations of each word to add, from {@link Tailor#readWords}
 */
public record UserWords(List<Phrase> hotwords, float boost, List<List<Pronunciation>> added) {
  public static final UserWords NONE = new UserWords(List.of(), 6, List.of());

  public UserWords {
    if (!(Math.abs(boost) <= Phrase.MAX_WEIGHT)) {
      throw new IllegalArgumentException("the boost of hot words must be between -100 and 100");
    }
  }

  public UserWords withHotwords(List<Phrase> phrases) {
    return new UserWords(List.copyOf(phrases), boost, added);
  }
}
