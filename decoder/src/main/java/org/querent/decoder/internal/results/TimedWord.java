package org.querent.decoder.internal.results;

import org.querent.decoder.Word;

/** The implementation of {@link Word}. */
public record TimedWord(String word, double start, double end, double confidence) implements Word {
  /** Seconds to the nearest microsecond, so that frame 35 prints as 0.35. */
  public static double rounded(double seconds) {
    return Math.rint(seconds * 1e6) / 1e6;
  }
}
