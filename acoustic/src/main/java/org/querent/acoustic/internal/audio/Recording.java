package org.querent.acoustic.internal.audio;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.io.internal.IoErrors;

/**
 * Sound at 16 bits, so that threads can cut many segments from one reading of a file. It lies in
 * memory, but for what a {@link #spilling} one puts in a temporary file.
 */
public final class Recording {
  private static final int PAGE = 1 << 14;
  private static final int PAGE_BYTES = PAGE * Short.BYTES;

  /** About two minutes at 16 kHz. */
  private static final int PAGES_IN_MEMORY = 128;

  private final List<ByteBuffer> pages = new ArrayList<>();
  private final String source;
  private final int rate;
  private @Nullable FileChannel overflow;
  private long length;

  /** Reads a stream to its end, into memory. */
  public Recording(SampleStream stream) {
    this(stream, Integer.MAX_VALUE);
  }

  private Recording(SampleStream stream, int pagesInMemory) {
    source = stream.name();
    rate = stream.rate();
    float[] buffer = new float[PAGE];
    boolean complete = false;
    try {
      for (boolean full = true; full; ) {
        ByteBuffer page = readPage(stream, buffer);
        length += page.remaining() / Short.BYTES;
        full = page.remaining() == PAGE_BYTES;
        if (pages.size() < pagesInMemory) {
          pages.add(page);
        } else {
          spill(page);
        }
      }
      complete = true;
    } finally {
      if (!complete) {
        release();
      }
    }
  }

  /** Reads a stream of any length in little memory. Call {@link #release} in the end. */
  public static Recording spilling(SampleStream stream) {
    return new Recording(stream, PAGES_IN_MEMORY);
  }

  private static ByteBuffer readPage(SampleStream stream, float[] buffer) {
    ByteBuffer page = ByteBuffer.allocate(PAGE_BYTES);
    for (int count = 0; count >= 0 && page.hasRemaining(); ) {
      count = stream.read(buffer, 0, page.remaining() / Short.BYTES);
      for (int i = 0; i < count; i++) {
        int sample = Math.round(buffer[i]);
        page.putShort((short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sample)));
      }
    }
    return page.flip();
  }

  private void spill(ByteBuffer page) {
    try {
      if (overflow == null) {
        overflow =
            FileChannel.open(Files.createTempFile("querent", ".pcm"), READ, WRITE, DELETE_ON_CLOSE);
      }
      while (page.hasRemaining()) {
        overflow.write(page);
      }
    } catch (IOException e) {
      throw IoErrors.of(source + ": its temporary copy", e);
    }
  }

  /** Reads {@code count} samples that lie on one page. */
  private ByteBuffer load(long start, int count) {
    FileChannel file = overflow;
    if (file == null || start / PAGE < pages.size()) {
      int at = (int) (start % PAGE) * Short.BYTES;
      return pages.get((int) (start / PAGE)).slice(at, count * Short.BYTES);
    }
    ByteBuffer bytes = ByteBuffer.allocate(count * Short.BYTES);
    long offset = start * Short.BYTES - (long) pages.size() * PAGE_BYTES;
    try {
      while (bytes.hasRemaining()) {
        if (file.read(bytes, offset + bytes.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw IoErrors.of(source + ": its temporary copy", e);
    }
    return bytes;
  }

  /** Removes the temporary file, if there is one. */
  public void release() {
    try {
      if (overflow != null) {
        overflow.close();
      }
    } catch (IOException e) {
      throw IoErrors.of(source + ": its temporary copy", e);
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
        int taken = (int) Math.min(Math.min(count, PAGE - next % PAGE), to - next);
        ByteBuffer bytes = load(next, taken);
        for (int i = 0; i < taken; i++) {
          out[offset + i] = bytes.getShort(i * Short.BYTES);
        }
        next += taken;
        return taken;
      }
    };
  }
}
