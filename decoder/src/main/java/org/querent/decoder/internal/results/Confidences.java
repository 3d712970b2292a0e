package org.querent.decoder.internal.results;

import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;

/**
 * Turns a lattice's word posteriors into probabilities of being right. Raw posteriors are too sure
 * of themselves, for reasons that hold for any model, and each has its constant here. The values
 * are round ones from a wide optimum that a Sphinx and a Kaldi model share, on clean and on noisy
 * speech.
 */
final class Confidences {
  /** Overlapping frames count the same evidence twice, and pruning drops rivals: flatten costs. */
  private static final double SHARPNESS = 0.7;

  /** A wrong word pulls its neighbours along, so a word inherits this much of their doubt. */
  private static final double CONTAGION = 0.2;

  /**
   * Where the model fits the speech badly, pruning often loses the truth. The mean doubt of this
   * many words on each side shows that, and its square stands for the chance of such a loss.
   */
  private static final int SURROUNDINGS = 20;

  /** The truth may be outside the lattice or the vocabulary, so nothing is ever certain. */
  private static final double MARGIN = 0.02;

  private final BayesRisk risk;

  Confidences(Lattice lattice, Scales scales) {
    risk = new BayesRisk(lattice, scales, SHARPNESS);
  }

  double[] of(int[] words) {
    double[] posteriors = risk.posteriors(words);
    double[] confidences = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      double before = i > 0 ? posteriors[i - 1] : 1;
      double after = i + 1 < words.length ? posteriors[i + 1] : 1;
      double trust = 1 - CONTAGION * (1 - (before + after) / 2);
      double doubt = doubtAround(posteriors, i);
      confidences[i] = MARGIN + (1 - 2 * MARGIN) * posteriors[i] * trust * (1 - doubt * doubt);
    }
    return confidences;
  }

  private static double doubtAround(double[] posteriors, int word) {
    int from = Math.max(0, word - SURROUNDINGS);
    int to = Math.min(posteriors.length, word + SURROUNDINGS + 1);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += i == word ? 0 : 1 - posteriors[i];
    }
    return sum / Math.max(2, to - from - 1);
  }
}
