package org.querent.lm;

import java.util.List;
import org.querent.lm.internal.mix.MixedModel;

/** Interpolates language models at query time. */
public final class Mixtures {
  private Mixtures() {}

  /**
   * A model that gives each word the weighted sum of its probabilities in {@code models}, which may
   * differ in format, order and vocabulary.
   *
   * <p>Its vocabulary is the union of theirs. Each model's {@code <unk>} probability is shared
   * equally by the words that it lacks and the mixture's own {@code <unk>}, so the mixture sums to
   * one if its parts do. The matched length is the longest among the parts.
   *
   * @param weights one for each model; they are scaled to sum to one
   * @throws IllegalArgumentException if a weight is missing or negative, or all are 0
   */
  public static LanguageModel of(List<? extends LanguageModel> models, double... weights) {
    return new MixedModel(models, weights);
  }
}
