package org.querent.decoder.internal.ctc;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.SpecialWords;

/** A trigram with an arbitrary score for every word in every context. */
final class HashedLm implements LanguageModel, Vocabulary {
  private final List<String> words = new ArrayList<>(SpecialWords.ALL);
  private final long seed;

  HashedLm(List<String> known, long seed) {
    words.addAll(known);
    this.seed = seed;
  }

  @Override
  public int order() {
    return 3;
  }

  @Override
  public Vocabulary vocabulary() {
    return this;
  }

  @Override
  public LmState newState() {
    return new LmState(1);
  }

  @Override
  public void beginSentence(LmState state) {
    state.set(0, 1 + sentenceStart());
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    long ngram = in.get(0) << 16 | (word + 1);
    out.set(0, ngram & 0xffffffffL);
    return (float) new SplittableRandom(seed + ngram).nextDouble(-2, -0.1);
  }

  @Override
  public int size() {
    return words.size();
  }

  @Override
  public int id(String word) {
    return Math.max(0, words.indexOf(word));
  }

  @Override
  public String word(int id) {
    return words.get(id);
  }

  @Override
  public int unknown() {
    return 0;
  }

  @Override
  public int sentenceStart() {
    return 1;
  }

  @Override
  public int sentenceEnd() {
    return 2;
  }
}
