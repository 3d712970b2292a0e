package org.querent.acoustic.internal.audio;

import java.nio.FloatBuffer;

/** The remaining samples of a buffer, whose full scale is 1. */
public record BufferStream(String name, FloatBuffer samples, int rate) implements SampleStream {
  @Override
  public int read(float[] out, int offset, int count) {
    int length = Math.min(count, samples.remaining());
    samples.get(out, offset, length);
    for (int i = offset; i < offset + length; i++) {
      out[i] *= FULL_SCALE;
    }
    return length == 0 ? -1 : length;
  }
}
