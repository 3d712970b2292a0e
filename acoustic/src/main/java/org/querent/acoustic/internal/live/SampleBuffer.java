package org.querent.acoustic.internal.live;

import java.util.Arrays;
import org.querent.acoustic.internal.audio.SampleStream;

/** The latest stretch of a sound. Places count from the start of the sound. */
final class SampleBuffer {
  private static final int READ = 1 << 12;

  private final String name;
  private final int rate;
  private float[] samples = new float[READ];

  /** The place of {@code samples[0]}. */
  private long base;

  private long start;
  private long end;
  private boolean ended;

  SampleBuffer(String name, int rate) {
    this.name = name;
    this.rate = rate;
  }

  int rate() {
    return rate;
  }

  /** The number of samples that were ever added. */
  long end() {
    return end;
  }

  /** Whether the sound has no more. */
  boolean ended() {
    return ended;
  }

  /** Adds samples of {@code from} until there are {@code limit} or it ends, and tells which. */
  boolean fill(SampleStream from, long limit) {
    while (end < limit) {
      int wanted = (int) Math.min(READ, limit - end);
      reserve(wanted);
      int count = from.read(samples, (int) (end - base), wanted);
      if (count < 0) {
        return false;
      }
      end += count;
    }
    return true;
  }

  void finish() {
    ended = true;
  }

  /** Lets go of the samples before a place. */
  void forget(long place) {
    start = Math.max(start, Math.min(place, end));
  }

  /**
   * The mean square of the steps between the samples of {@code [from, to)}, which hum and an offset
   * add little to. It is 0 for digital silence.
   */
  double energy(long from, long to) {
    double sum = 0;
    int last = (int) (Math.min(to, end) - base);
    for (int at = (int) (from - base) + 1; at < last; at++) {
      double step = samples[at] - samples[at - 1];
      sum += step * step;
    }
    return sum / (to - from);
  }

  /** Reads {@code [from, to)}. The reader must not get ahead of the samples, unless they ended. */
  Reader reader(long from, long to) {
    return new Reader(from, to);
  }

  private void reserve(int more) {
    if (end + more - base > samples.length) {
      int kept = (int) (end - start);
      System.arraycopy(samples, (int) (start - base), samples, 0, kept);
      base = start;
      if (kept + more > samples.length * 0.8) {
        samples = Arrays.copyOf(samples, (kept + more) * 3 / 2);
      }
    }
  }

  /** A stream of a part of the buffer. */
  final class Reader implements SampleStream {
    private final long limit;
    private long next;

    private Reader(long from, long to) {
      next = from;
      limit = to;
    }

    long place() {
      return next;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public int rate() {
      return rate;
    }

    @Override
    public int read(float[] out, int offset, int count) {
      int length = (int) Math.min(count, Math.min(limit, end) - next);
      if (length <= 0) {
        if (next < limit && !ended) {
          throw new IllegalStateException("sample " + next + " has not arrived yet");
        }
        return -1;
      }
      System.arraycopy(samples, (int) (next - base), out, offset, length);
      next += length;
      return length;
    }
  }
}
