package org.querent.acoustic.internal.ctc;

import org.querent.acoustic.AcousticScores;
import org.querent.io.QuerentException;

/**
 * Logits, log probabilities or probabilities, read as natural-log probabilities. Each frame tells
 * its own form, so the result does not depend on how an utterance is cut into chunks. The first two
 * forms need not be told apart, as the log-softmax leaves log probabilities as they are.
 *
 * @param inLog10 whether they are {@link #areLog10}
 */
record LogProbabilities(AcousticScores scores, boolean inLog10, String source)
    implements AcousticScores {
  /** Wide enough for the rounding of 16-bit floats. */
  private static final double SUM_TOLERANCE = 0.02;

  /** A stored probability of 0 has underflowed; it does not rule its token out. */
  private static final float LEAST_PROBABILITY = 1e-15f;

  /** This far below the best, ten thousand tokens add less to the sum than a float can show. */
  private static final float NEGLIGIBLE = -26;

  /** What the best token must leave to the others for the sum to show above rounding. */
  private static final double LEAST_DOUBT = 1e-5;

  private static final float LN_10 = (float) Math.log(10);

  /**
   * Whether the scores are log10 probabilities. A frame that is all but certain sums to 1 in any
   * base, so the frames are judged together: all must sum to 1, and in one of them the other tokens
   * must have just what the best one leaves. Natural logs give them at most a quarter of that.
   */
  static boolean areLog10(AcousticScores scores) {
    float[] row = new float[scores.width()];
    boolean shown = false;
    for (int frame : FrameSample.of(scores.frames())) {
      scores.logLikelihoods(frame, row);
      float best = Float.NEGATIVE_INFINITY;
      float least = Float.POSITIVE_INFINITY;
      double sum = 0;
      for (float score : row) {
        best = Math.max(best, score);
        least = Math.min(least, score);
        sum += LN_10 * score > NEGLIGIBLE ? Math.pow(10, score) : 0;
      }
      boolean isPadding = best == least;
      if (!isPadding) {
        if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
          return false;
        }
        double doubt = 1 - Math.pow(10, best);
        shown |= doubt > LEAST_DOUBT && Math.abs(sum - 1) <= SUM_TOLERANCE * doubt;
      }
    }
    return shown;
  }

  @Override
  public int frames() {
    return scores.frames();
  }

  @Override
  public int width() {
    return scores.width();
  }

  @Override
  public void logLikelihoods(int frame, float[] out) {
    scores.logLikelihoods(frame, out);
    int width = width();
    float best = Float.NEGATIVE_INFINITY;
    for (int token = 0; token < width; token++) {
      if (!(out[token] <= best)) {
        // Normalizing would spread it over the frame, and a skipped frame would hide it.
        if (!(out[token] < Float.POSITIVE_INFINITY)) {
          throw new QuerentException(
              source, "frame " + frame, "the score in column " + token + " is " + out[token]);
        }
        best = out[token];
      }
    }
    if (best == Float.NEGATIVE_INFINITY) {
      throw new QuerentException(source, "frame " + frame, "every score is minus infinity");
    }
    if (!inLog10 && holdsProbabilities(out, width)) {
      for (int token = 0; token < width; token++) {
        out[token] = (float) Math.log(Math.max(out[token], LEAST_PROBABILITY));
      }
      return;
    }
    double sum = 0;
    float toNatural = inLog10 ? LN_10 : 1;
    for (int token = 0; token < width; token++) {
      out[token] = (out[token] - best) * toNatural;
      if (out[token] > NEGLIGIBLE) {
        sum += Math.exp(out[token]);
      }
    }
    float logSum = (float) Math.log(sum);
    for (int token = 0; token < width; token++) {
      out[token] -= logSum;
    }
  }

  private static boolean holdsProbabilities(float[] row, int width) {
    double sum = 0;
    for (int token = 0; token < width; token++) {
      if (row[token] < 0) {
        return false;
      }
      sum += row[token];
    }
    return Math.abs(sum - 1) <= SUM_TOLERANCE;
  }
}
