package org.querent.lm.internal.foreign;

import org.querent.io.QuerentException;
import org.querent.io.internal.MappedFile;

/** Checks of the numbers that come out of a file with no checksum. */
final class Weights {
  /** Quantizing may push the logarithm of a probability near one just past zero. */
  private static final float ROUNDING = 0.01f;

  private Weights() {}

  /** Fails unless these are a log10 probability and a log10 back-off weight. */
  static void check(MappedFile file, long offset, float logProbability, float backoff) {
    if (!(logProbability <= ROUNDING)) {
      throw Layout.corrupt(file, offset, "a log probability is " + logProbability);
    }
    if (!(backoff < Float.POSITIVE_INFINITY)) {
      throw Layout.corrupt(file, offset, "a back-off weight is " + backoff);
    }
  }

  /** Returns the result of a query, unless it would poison every sum that it enters. */
  static float checkScore(MappedFile file, float score) {
    if (!(score < Float.POSITIVE_INFINITY)) {
      throw new QuerentException(file.path(), "the file is corrupt: a score is " + score);
    }
    return score;
  }
}
