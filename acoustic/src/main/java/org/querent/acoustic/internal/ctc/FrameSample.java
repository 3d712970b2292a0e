package org.querent.acoustic.internal.ctc;

import java.util.stream.IntStream;

/** The frames by which scores of any length are judged before they are searched. */
final class FrameSample {
  private static final int MOST = 200;

  private FrameSample() {}

  /** Evenly spread, in rising order. */
  static int[] of(int frames) {
    int size = Math.min(frames, MOST);
    return IntStream.range(0, size).map(i -> (int) ((long) i * frames / size)).toArray();
  }
}
