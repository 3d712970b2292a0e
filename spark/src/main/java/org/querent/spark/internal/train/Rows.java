package org.querent.spark.internal.train;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.querent.train.TrainOptions;

/**
 * The rows that are sorted: word ids, a zero byte, and then values. An id is written as id + 1 in
 * groups of seven bits, so frequent words are short and no id begins with zero. Sorted as bytes,
 * rows with the same first words lie together, and a row comes before those that extend its words.
 */
final class Rows {
  private static final int MORE = 0x80;

  private Rows() {}

  /** Makes one row after another. */
  static final class Writer {
    private final ByteBuffer bytes = ByteBuffer.allocate(5 * TrainOptions.MAX_ORDER + 64);

    /** Begins a row with the words {@code [from, to)}. */
    Writer words(int[] words, int from, int to) {
      for (int i = from; i < to; i++) {
        number(words[i] + 1L);
      }
      return number(0);
    }

    /** Not negative. */
    Writer number(long value) {
      long rest = value;
      for (; rest >= MORE; rest >>>= 7) {
        bytes.put((byte) (rest | MORE));
      }
      bytes.put((byte) rest);
      return this;
    }

    Writer real(double value) {
      bytes.putDouble(value);
      return this;
    }

    byte[] finish() {
      byte[] row = Arrays.copyOf(bytes.array(), bytes.position());
      bytes.clear();
      return row;
    }
  }

  /** Reads one row after another. */
  static final class Reader {
    final int[] words = new int[TrainOptions.MAX_ORDER];
    int length;
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    /** Reads the words of a row; its values are next. */
    Reader read(byte[] row) {
      bytes = ByteBuffer.wrap(row);
      length = 0;
      for (long id = number(); id != 0; id = number()) {
        words[length++] = (int) (id - 1);
      }
      return this;
    }

    long number() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        int next = bytes.get();
        value |= (long) (next & (MORE - 1)) << shift;
        if (next >= 0) {
          return value;
        }
      }
    }

    double real() {
      return bytes.getDouble();
    }

    /** How many words the row has in common with the start of {@code other[0, count)}. */
    int shared(int[] other, int count) {
      int at = Arrays.mismatch(words, 0, length, other, 0, count);
      return at < 0 ? length : at;
    }
  }

  /** A hash of the first words of a row, at most {@code count}. */
  static int hash(byte[] row, int count) {
    int hash = 0;
    for (int at = 0, words = 0; words < count && row[at] != 0; at++) {
      hash = (hash + row[at]) * 0x9E3779B1;
      hash ^= hash >>> 15;
      words += row[at] > 0 ? 1 : 0;
    }
    return hash;
  }
}
