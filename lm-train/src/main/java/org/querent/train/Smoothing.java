package org.querent.train;

/** How counts become probabilities. */
public enum Smoothing {
  /** Interpolated modified Kneser-Ney (Chen and Goodman, 1998), as KenLM computes it. */
  KNESER_NEY,

  /** Back-off with modified absolute discounting: three discounts an order, on raw counts. */
  ABSOLUTE,

  /** Stupid backoff (Brants et al., 2007), with the factor 0.4. Its scores do not sum to one. */
  STUPID
}
