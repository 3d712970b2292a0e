package org.querent.wfst;

/**
 * How the costs of alternative paths combine. In both semirings costs add along a path, so one is 0
 * and zero is infinity.
 */
public enum Semiring {
  /** The cheapest alternative counts. OpenFst calls its arcs "standard". */
  TROPICAL,

  /** The probabilities of the alternatives add. */
  LOG;

  /** The cost of taking either of two alternatives. */
  public double plus(double a, double b) {
    double least = Math.min(a, b);
    if (this == TROPICAL || least == Double.POSITIVE_INFINITY) {
      return least;
    }
    return least - Math.log1p(Math.exp(-Math.abs(a - b)));
  }

  /** Whether {@code value} is a member of the semirings: NaN and minus infinity are not. */
  static boolean isWeight(float value) {
    return value > Float.NEGATIVE_INFINITY;
  }
}
