package org.querent.spark.internal.train;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.querent.train.Smoothing;
import org.querent.train.TrainOptions;

/**
 * What tasks must know of the options.
 *
 * @param cutoffs by length
 * @param keptWords ids from this on are counted, but are not in the model
 */
record Limits(int order, Smoothing smoothing, long[] cutoffs, int keptWords)
    implements Serializable {
  static Limits of(TrainOptions options, int keptWords) {
    long[] cutoffs =
        IntStream.rangeClosed(0, options.order())
            .mapToLong(length -> options.cutoff(Math.max(1, length)))
            .toArray();
    return new Limits(options.order(), options.smoothing(), cutoffs, keptWords);
  }

  /** Whether the model has an n-gram of two words or more that occurs {@code raw} times. */
  boolean keeps(int[] words, int length, long raw) {
    for (int i = 0; i < length; i++) {
      if (words[i] >= keptWords) {
        return false;
      }
    }
    return raw > cutoffs[length];
  }
}
