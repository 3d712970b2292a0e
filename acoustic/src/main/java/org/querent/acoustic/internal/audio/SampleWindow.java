package org.querent.acoustic.internal.audio;

import java.util.Arrays;

/** A stretch of a stream that slides forwards, with zeros before the start and after the end. */
public final class SampleWindow {
  private static final int READ_AHEAD = 1 << 12;

  private final SampleStream stream;
  private final int span;
  private final float[] samples;

  /** The place in the stream of {@code samples[0]}. */
  private long base;

  private int filled;
  private long length = Long.MAX_VALUE;

  /** A window of {@code span} samples, which may start up to that many before the stream does. */
  public SampleWindow(SampleStream stream, int span) {
    this.stream = stream;
    this.span = span;
    this.samples = new float[2 * span + READ_AHEAD];
    this.base = -span;
    this.filled = span;
  }

  /** Moves forwards to sample {@code start}, and returns its index in {@link #samples}. */
  public int moveTo(long start) {
    while (start + span > base + filled) {
      if (filled == samples.length) {
        int dropped = (int) Math.min(start - base, filled);
        System.arraycopy(samples, dropped, samples, 0, filled - dropped);
        base += dropped;
        filled -= dropped;
      }
      int count =
          length == Long.MAX_VALUE ? stream.read(samples, filled, samples.length - filled) : -1;
      if (count < 0) {
        length = Math.min(length, base + filled);
        Arrays.fill(samples, filled, samples.length, 0);
        filled = samples.length;
      } else {
        filled += count;
      }
    }
    return (int) (start - base);
  }

  public float[] samples() {
    return samples;
  }

  /** The stream's length once the window has passed its end, and until then the largest long. */
  public long length() {
    return length;
  }
}
