package org.querent.io.internal;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** Counts the bytes that are read, and tells a listener after each block. */
final class CountingInput extends FilterInputStream {
  private static final int LONGEST_SKIP = 1 << 16;

  private final LongConsumer listener;
  private long position;

  CountingInput(InputStream in, LongConsumer listener) {
    super(in);
    this.listener = listener;
  }

  long position() {
    return position;
  }

  @Override
  public int read() throws IOException {
    int value = in.read();
    position += value < 0 ? 0 : 1;
    return value;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    if (count > 0) {
      position += count;
      listener.accept(position);
    }
    return count;
  }

  /** Pipes cannot seek, so skipping reads. */
  @Override
  public long skip(long count) throws IOException {
    int length = (int) Math.min(Math.max(count, 0), LONGEST_SKIP);
    return Math.max(0, read(new byte[length], 0, length));
  }
}
