package org.querent.acoustic.internal.audio;

import java.util.ArrayList;
import java.util.List;

/** Sound in memory, at 16 bits, so that many segments can be cut from one reading of a file. */
public final class Recording {
  private static final int PAGE = 1 << 14;

  private final List<short[]> pages = new ArrayList<>();
  private final int rate;
  private long length;

  /** Reads a stream to its end. */
  public Recording(SampleStream stream) {
    rate = stream.rate();
    float[] buffer = new float[PAGE];
    for (int count = stream.read(buffer, 0, PAGE); count >= 0; ) {
      int at = (int) (length % PAGE);
      if (at == 0) {
        pages.add(new short[PAGE]);
      }
      short[] page = pages.get(pages.size() - 1);
      for (int i = 0; i < count; i++) {
        int sample = Math.round(buffer[i]);
        page[at + i] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sample));
      }
      length += count;
      count = stream.read(buffer, 0, PAGE - (int) (length % PAGE));
    }
  }

  public int rate() {
    return rate;
  }

  /** The number of samples. */
  public long length() {
    return length;
  }

  /** The samples from {@code from} up to {@code to}. */
  public SampleStream stream(String name, long from, long to) {
    return new SampleStream() {
      private long next = from;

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
        if (next >= to) {
          return -1;
        }
        short[] page = pages.get((int) (next / PAGE));
        int at = (int) (next % PAGE);
        int taken = (int) Math.min(Math.min(count, PAGE - at), to - next);
        for (int i = 0; i < taken; i++) {
          out[offset + i] = page[at + i];
        }
        next += taken;
        return taken;
      }
    };
  }
}
