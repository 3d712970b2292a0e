package org.querent.decoder.internal.ctc;

import java.util.List;
import java.util.stream.IntStream;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.SpecialWords;

/**
 * A model pruned to its unigrams. They are found by queries, so the model may be of any size, a
 * mixture, or in a format whose n-grams cannot be listed.
 *
 * @param log10 by word id
 */
public record Unigrams(List<String> words, float[] log10) implements NgramSource {
  /** No word, and no cost. */
  public static final Unigrams NONE =
      new Unigrams(SpecialWords.ALL, new float[SpecialWords.ALL.size()]);

  public static Unigrams of(LanguageModel model) {
    Vocabulary vocabulary = model.vocabulary();
    LmState empty = model.newState();
    LmState after = model.newState();
    float[] log10 = new float[vocabulary.size()];
    for (int word = 0; word < log10.length; word++) {
      log10[word] = model.score(empty, word, after);
    }
    return new Unigrams(
        IntStream.range(0, log10.length).mapToObj(vocabulary::word).toList(), log10);
  }

  @Override
  public int order() {
    return 1;
  }

  @Override
  public void forEach(Visitor visitor) {
    int[] word = new int[1];
    for (word[0] = 0; word[0] < log10.length; word[0]++) {
      visitor.visit(word, 1, log10[word[0]], 0);
    }
  }
}
