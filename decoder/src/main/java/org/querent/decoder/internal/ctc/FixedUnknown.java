package org.querent.decoder.internal.ctc;

import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/** A large LM whose unigram of {@code <unk>} is the small one's: see {@link UnknownWords}. */
public final class FixedUnknown implements LanguageModel {
  private final LanguageModel inner;
  private final int unknown;
  private final float unigram;

  public FixedUnknown(LanguageModel inner) {
    this.inner = inner;
    unknown = inner.vocabulary().unknown();
    unigram = inner.score(inner.newState(), unknown, inner.newState());
  }

  @Override
  public int order() {
    return inner.order();
  }

  @Override
  public Vocabulary vocabulary() {
    return inner.vocabulary();
  }

  @Override
  public LmState newState() {
    return inner.newState();
  }

  @Override
  public void beginSentence(LmState state) {
    inner.beginSentence(state);
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    float score = inner.score(in, word, out);
    if (word != unknown) {
      return score;
    }
    return UnknownWords.LOG10 + (Float.isFinite(unigram) ? score - unigram : 0);
  }
}
