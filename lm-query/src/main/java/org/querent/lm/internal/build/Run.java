package org.querent.lm.internal.build;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Sorted n-grams of one length in the temporary file, with a sparse index of their first words. */
final class Run {
  private static final int INDEX_STEP = 512;
  private static final int WRITE_BYTES = 1 << 18;

  private final FileChannel file;
  private final long offset;
  private final RecordLayout layout;
  private final int count;
  private final int[] firstWords;

  /** Writes the first {@code used} longs of {@code records} at {@code offset}. */
  Run(FileChannel file, long offset, RecordLayout layout, long[] records, int used)
      throws IOException {
    this.file = file;
    this.offset = offset;
    this.layout = layout;
    count = used / layout.width();
    firstWords = new int[(count + INDEX_STEP - 1) / INDEX_STEP];
    for (int i = 0; i < firstWords.length; i++) {
      firstWords[i] = layout.firstWord(records, i * INDEX_STEP * layout.width());
    }
    ByteBuffer bytes = buffer(Math.min(WRITE_BYTES / Long.BYTES, used));
    for (int done = 0; done < used; done += bytes.limit() / Long.BYTES) {
      int longs = Math.min(used - done, bytes.capacity() / Long.BYTES);
      bytes.clear().limit(longs * Long.BYTES).asLongBuffer().put(records, done, longs);
      while (bytes.hasRemaining()) {
        file.write(bytes, offset + (long) done * Long.BYTES + bytes.position());
      }
    }
  }

  /** A buffer through which cursors read up to {@code longs} at a time. */
  static ByteBuffer buffer(int longs) {
    return ByteBuffer.allocate(longs * Long.BYTES).order(ByteOrder.nativeOrder());
  }

  RecordLayout layout() {
    return layout;
  }

  /** The number of index entries whose word is below {@code word}. */
  private int stepsBefore(int word) {
    int low = 0;
    int high = firstWords.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (firstWords[middle] < word) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Reads the n-grams whose first word is in a range. It starts before the first of them. */
  final class Cursor {
    final long[] records;
    int at;

    private final ByteBuffer transfer;
    private final int fromWord;
    private final int toWord;
    private final int end;
    private int next;
    private int limit;

    Cursor(int fromWord, int toWord, ByteBuffer transfer) {
      this.fromWord = fromWord;
      this.toWord = toWord;
      this.transfer = transfer;
      next = Math.max(0, stepsBefore(fromWord) - 1) * INDEX_STEP;
      end = Math.min(count, stepsBefore(toWord) * INDEX_STEP);
      int room = transfer.capacity() / Long.BYTES / layout.width();
      records = new long[Math.min(end - next, room) * layout.width()];
    }

    /** Moves to the next n-gram, which is then at {@code records[at]}. */
    boolean advance() {
      while (true) {
        at += layout.width();
        if (at >= limit && !fill()) {
          return false;
        }
        int word = layout.firstWord(records, at);
        if (word >= fromWord) {
          return word < toWord;
        }
      }
    }

    private boolean fill() {
      limit = Math.min(records.length, (end - next) * layout.width());
      at = 0;
      long start = offset + (long) next * layout.width() * Long.BYTES;
      transfer.clear().limit(limit * Long.BYTES);
      try {
        while (transfer.hasRemaining()) {
          if (file.read(transfer, start + transfer.position()) < 0) {
            throw new EOFException("a temporary file was cut short");
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      transfer.flip().asLongBuffer().get(records, 0, limit);
      next += limit / layout.width();
      return limit > 0;
    }
  }
}
