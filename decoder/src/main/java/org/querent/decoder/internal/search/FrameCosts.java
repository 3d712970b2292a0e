package org.querent.decoder.internal.search;

/** One frame's scaled acoustic costs, less their minimum, so that none is negative. */
final class FrameCosts {
  /** The cost of each pdf. */
  final float[] costs;

  FrameCosts(int pdfs) {
    costs = new float[pdfs];
  }

  /** Takes a frame's log-likelihoods, and returns the minimum that was taken off their costs. */
  double load(float[] logLikelihoods, float scale, int frame) {
    float best = Float.NEGATIVE_INFINITY;
    for (int pdf = 0; pdf < costs.length; pdf++) {
      float value = logLikelihoods[pdf];
      if (!(value <= best)) {
        if (!(value < Float.POSITIVE_INFINITY)) {
          throw new SearchException(frame, "the score in column " + pdf + " is " + value);
        }
        best = value;
      }
    }
    if (best == Float.NEGATIVE_INFINITY) {
      throw new SearchException(frame, "every score is minus infinity");
    }
    for (int pdf = 0; pdf < costs.length; pdf++) {
      costs[pdf] = (best - logLikelihoods[pdf]) * scale;
    }
    return -(double) best * scale;
  }
}
