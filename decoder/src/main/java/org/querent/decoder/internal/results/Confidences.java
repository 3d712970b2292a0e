package org.querent.decoder.internal.results;

import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;

/** Turns a lattice's word posteriors into probabilities of being right. */
final class Confidences {
  private static final double SHARPNESS = 0.5;
  private static final double MISSING = 0.05;

  private final BayesRisk risk;

  Confidences(Lattice lattice, Scales scales) {
    risk = new BayesRisk(lattice, scales, SHARPNESS);
  }

  double[] of(int[] words) {
    double[] confidences = risk.posteriors(words);
    for (int i = 0; i < confidences.length; i++) {
      confidences[i] = MISSING + (1 - 2 * MISSING) * confidences[i];
    }
    return confidences;
  }
}
