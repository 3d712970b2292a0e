package org.querent.decoder.internal.segment;

import org.querent.decoder.internal.correction.WordMap;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/**
 * The "small LM" of segmentation: what a path has paid before the correction. That is nothing for a
 * known word. An unknown one has paid for its spelling, which stands in for the unigram of {@code
 * <unk>}, so the correction adds only what the context changes.
 */
record GraphCharges(Vocabulary vocabulary, float unknown) implements LanguageModel {
  static GraphCharges of(LanguageModel model) {
    float unknown = WordFinder.unigram(model, model.vocabulary().unknown());
    return new GraphCharges(
        model.vocabulary(), unknown < WordMap.NO_UNKNOWN ? WordMap.FLOOR : unknown);
  }

  @Override
  public int order() {
    return 1;
  }

  @Override
  public LmState newState() {
    return new LmState(1);
  }

  @Override
  public void beginSentence(LmState state) {}

  @Override
  public float score(LmState in, int word, LmState out) {
    return word == vocabulary.unknown() ? unknown : 0;
  }
}
