package org.querent.lm.internal.mix;

import java.util.ArrayList;
import java.util.List;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.internal.table.NgramTable;

/**
 * One model of a mixture, as a distribution over the joint vocabulary.
 *
 * <p>Its {@code <unk>} stands for all words that it lacks. Those of the other models, and the joint
 * {@code <unk>}, each get an equal share, so that it still sums to one. A model without {@code
 * <unk>} has nothing to share, and leaves such words to the others.
 */
final class Part {
  final LanguageModel model;
  private final int[] ids;
  private final int unknown;
  private final double share;

  private Part(LanguageModel model, int[] ids, int sentenceStart) {
    this.model = model;
    this.ids = ids;
    unknown = model.vocabulary().unknown();
    int lacking = 0;
    for (int word = 0; word < ids.length; word++) {
      lacking += ids[word] == unknown && word != sentenceStart ? 1 : 0;
    }
    share = 1.0 / lacking;
  }

  static JointVocabulary vocabularyOf(List<? extends LanguageModel> models) {
    return new JointVocabulary(models.stream().map(LanguageModel::vocabulary).toList());
  }

  static List<Part> of(List<? extends LanguageModel> models, JointVocabulary vocabulary) {
    List<Part> parts = new ArrayList<>();
    for (LanguageModel model : models) {
      parts.add(new Part(model, vocabulary.idsIn(parts.size()), vocabulary.sentenceStart()));
    }
    return parts;
  }

  /** The probability, not its logarithm, of a word of the joint vocabulary. Moves the state on. */
  double advance(LmState state, int word) {
    double probability = NgramTable.linear(model.score(state, ids[word], state));
    return ids[word] == unknown ? probability * share : probability;
  }
}
