package org.querent.decoder.internal.results;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.querent.decoder.Word;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.decoder.internal.correction.WordMap;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/**
 * An LM's cost of sentences whose words are not known beforehand, as those of a graph are. Fillers
 * pass it by, and a word that it lacks is tried in lower and upper case. Threads share it.
 */
public final class SentenceCosts {
  /** As ARPA files write it. Costs must stay finite to be subtracted. */
  private static final float NEVER = -99;

  private final LanguageModel model;
  private final LongAdder words = new LongAdder();
  private final LongAdder missing = new LongAdder();

  public SentenceCosts(LanguageModel model) {
    this.model = model;
  }

  /** The negated natural log of the probability of the words and the sentence's end. */
  public double of(List<Word> sentence) {
    Vocabulary vocabulary = model.vocabulary();
    LmState state = model.newState();
    model.beginSentence(state);
    double log10 = 0;
    for (Word word : sentence) {
      int id = WordForms.idInAnyCase(vocabulary, word.word());
      boolean unknown = id == vocabulary.unknown();
      if (id == vocabulary.sentenceStart()
          || id == vocabulary.sentenceEnd()
          || (unknown && WordMap.isFiller(word.word()))) {
        continue;
      }
      float score = model.score(state, id, state);
      log10 += unknown && score < WordMap.NO_UNKNOWN ? WordMap.FLOOR : Math.max(NEVER, score);
      words.increment();
      missing.add(unknown ? 1 : 0);
    }
    log10 += Math.max(NEVER, model.score(state, vocabulary.sentenceEnd(), state));
    return -Math.log(10) * log10;
  }

  /** Whether the model lacked most of the words so far. */
  public boolean lacksMostWords() {
    return 2 * missing.sum() > words.sum();
  }
}
