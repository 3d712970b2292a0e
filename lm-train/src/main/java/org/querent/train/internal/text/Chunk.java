package org.querent.train.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a file, cut into fields by one thread. Equal fields get one number that holds in this
 * piece alone, so the table stays in the cache and only a few fields in a hundred become strings.
 */
final class Chunk {
  static final int BYTES = 1 << 19;

  /** The token of a line's end. */
  static final int LINE_END = -1;

  static final int MAX_WORD_BYTES = 1 << 16;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long MIX = 0x9e3779b97f4a7c15L;

  /** Has room for a last line end, a space that stops every scan, and a long read from there. */
  final byte[] text = new byte[BYTES + 2 + Long.BYTES];

  int length;
  String fileName = "";
  boolean startsFile;

  /** The number of each field in turn, and {@link #LINE_END}. */
  int[] tokens = new int[BYTES / 4];

  int tokenCount;

  /** By number, as {@link Sentences#word} gives it; null for a field with a {@link #fault}. */
  @Nullable String[] words = {};

  private int[] slots = new int[1 << 12];
  private long[] heads = new long[slots.length / 4];
  private int[] starts = new int[heads.length];
  private int[] lengths = new int[heads.length];
  private int fields;

  static boolean isSpace(int b) {
    return b == ' ' || (b >= '\t' && b <= '\r');
  }

  /** Turns {@code text[0, length)} into tokens and words. */
  Chunk scan() {
    Arrays.fill(slots, 0);
    fields = 0;
    text[length] = ' ';
    int count = 0;
    for (int at = 0; at < length; ) {
      if (count == tokens.length) {
        tokens = IntArrays.grow(tokens, count + 1);
      }
      int b = text[at];
      if (!isSpace(b)) {
        int end = fieldEnd(at);
        tokens[count++] = number(at, end - at);
        at = text[end] == ' ' ? end + 1 : end;
        continue;
      }
      at++;
      if (b == '\n' || (b == '\r' && text[at] != '\n')) {
        tokens[count++] = LINE_END;
      }
    }
    tokenCount = count;
    words = new String[fields];
    for (int field = 0; field < fields; field++) {
      String word = decode(field);
      words[field] = fault(field, word) == null ? Sentences.word(word) : null;
    }
    return this;
  }

  /** Why a field is no word, or null if it is one. */
  @Nullable String fault(int field) {
    return fault(field, decode(field));
  }

  private @Nullable String fault(int field, String word) {
    int from = starts[field];
    int to = from + lengths[field];
    if (word.indexOf(0) >= 0) {
      return "it holds a zero byte, so this is not text in UTF-8, UTF-16 or UTF-32";
    }
    if (lengths[field] > MAX_WORD_BYTES) {
      return "a word is longer than the limit of 64 KiB; words must be separated by spaces";
    }
    if (word.indexOf('\uFFFD') >= 0) {
      byte[] again = word.getBytes(UTF_8);
      if (!Arrays.equals(again, 0, again.length, text, from, to)) {
        return "this is not UTF-8 text; convert the file with iconv, whose -c drops broken bytes";
      }
    }
    return null;
  }

  private String decode(int field) {
    return new String(text, starts[field], lengths[field], UTF_8);
  }

  private int fieldEnd(int from) {
    int at = from;
    while (true) {
      long bytes = (long) LONGS.get(text, at);
      // The lowest bit that is set marks the first byte up to a space.
      long low = (bytes - ONES * (' ' + 1)) & ~bytes & (ONES << 7);
      at += Long.numberOfTrailingZeros(low) >>> 3;
      if (low != 0) {
        if (isSpace(text[at])) {
          return at;
        }
        at++;
      }
    }
  }

  private int number(int from, int size) {
    long head = piece(from, size);
    int mask = slots.length - 1;
    int slot = hash(head, from, size) & mask;
    for (int field = slots[slot] - 1; field >= 0; field = slots[slot] - 1) {
      if (heads[field] == head
          && lengths[field] == size
          && (size <= Long.BYTES
              || Arrays.equals(
                  text, from, from + size, text, starts[field], starts[field] + size))) {
        return field;
      }
      slot = (slot + 1) & mask;
    }
    heads[fields] = head;
    starts[fields] = from;
    lengths[fields] = size;
    slots[slot] = ++fields;
    if (fields == heads.length) {
      grow();
    }
    return fields - 1;
  }

  private void grow() {
    slots = new int[2 * slots.length];
    heads = Arrays.copyOf(heads, 2 * fields);
    starts = Arrays.copyOf(starts, 2 * fields);
    lengths = Arrays.copyOf(lengths, 2 * fields);
    int known = fields;
    fields = 0;
    for (int field = 0; field < known; field++) {
      number(starts[field], lengths[field]);
    }
  }

  private int hash(long head, int from, int size) {
    long hash = head * MIX;
    for (int done = Long.BYTES; done < size; done += Long.BYTES) {
      hash = (Long.rotateLeft(hash, 29) ^ piece(from + done, size - done)) * MIX;
    }
    return (int) (((hash ^ (hash >>> 32)) * MIX) >>> 32);
  }

  /** Up to eight bytes as one number. */
  private long piece(int from, int size) {
    return (long) LONGS.get(text, from) & (-1L >>> (Byte.SIZE * Math.max(0, Long.BYTES - size)));
  }
}
