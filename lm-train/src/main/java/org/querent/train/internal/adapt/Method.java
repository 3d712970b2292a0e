package org.querent.train.internal.adapt;

/**
 * How the model's probability p of an unreliable n-gram meets its count c, after a history of count
 * n. Each method has one weight, and a greater one trusts the counts more.
 */
public enum Method {
  /** (1 - weight) p + weight c / n, with a weight below 1. */
  LINEAR,

  /** p^(1 - weight) q^weight, where q is c / n with additive smoothing, and a weight below 1. */
  GEOMETRIC,

  /**
   * The exponential model on top of p, with a feature for each unreliable n-gram, that fits the
   * counts best under a Gaussian prior. The weight is the prior's variance.
   */
  EXPONENTIAL;

  /** The greatest variance; at this, the prior has no say. */
  public static final double MAX_VARIANCE = 1e3;

  private static final double MIN_TUNED_VARIANCE = 1e-3;

  public boolean accepts(double weight) {
    return weight > 0 && (this == EXPONENTIAL ? weight <= MAX_VARIANCE : weight < 1);
  }

  /** The weights that tuning tries, for a position between 0 and 1. */
  double weightAt(double position) {
    return this == EXPONENTIAL
        ? MIN_TUNED_VARIANCE * Math.pow(MAX_VARIANCE / MIN_TUNED_VARIANCE, position)
        : position;
  }
}
