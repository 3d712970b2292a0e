package org.querent.lm.internal.arpa;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Finds a word's id from its bytes, with no string made. A slot holds the first eight bytes and the
 * length, which settle most words in one cache line. Any number of threads may look words up.
 */
final class WordTable {
  /** How many bytes past the end of a word must be readable. */
  static final int PADDING = Long.BYTES;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long MIX = 0x9e3779b97f4a7c15L;

  /** Pairs of the first bytes, and of the length above the id. An empty slot has length 0. */
  private final long[] slots;

  private final byte[][] spellings;
  private final int mask;

  /** A table with room for {@code capacity} spellings. */
  WordTable(int capacity) {
    int size = Integer.highestOneBit(capacity + capacity / 2 + 1) * 2;
    slots = new long[2 * size];
    spellings = new byte[size][];
    mask = size - 1;
  }

  /** Adds a spelling unless it is there. */
  void add(byte[] word, int id) {
    byte[] padded = Arrays.copyOf(word, word.length + PADDING);
    int slot = slot(padded, 0, word.length);
    if (slots[2 * slot + 1] == 0) {
      slots[2 * slot] = chunk(padded, 0, word.length);
      slots[2 * slot + 1] = ((long) word.length << 32) | id;
      spellings[slot] = word;
    }
  }

  /** The id of {@code word}, or -1. */
  int find(String word) {
    byte[] bytes = word.getBytes(StandardCharsets.UTF_8);
    return find(Arrays.copyOf(bytes, bytes.length + PADDING), 0, bytes.length);
  }

  /** The id of {@code text[from, to)}, or -1. */
  int find(byte[] text, int from, int to) {
    long entry = slots[2 * slot(text, from, to) + 1];
    return entry == 0 ? -1 : (int) entry;
  }

  private int slot(byte[] text, int from, int to) {
    int length = to - from;
    long first = chunk(text, from, to);
    long hash = first * MIX;
    for (int at = from + Long.BYTES; at < to; at += Long.BYTES) {
      hash = (Long.rotateLeft(hash, 29) ^ chunk(text, at, to)) * MIX;
    }
    for (int slot = (int) (((hash ^ (hash >>> 32)) * MIX) >>> 32) & mask; ; ) {
      long entry = slots[2 * slot + 1];
      if (entry == 0
          || (slots[2 * slot] == first
              && (entry >>> 32) == length
              && (length <= Long.BYTES
                  || Arrays.equals(text, from, to, spellings[slot], 0, length)))) {
        return slot;
      }
      slot = (slot + 1) & mask;
    }
  }

  private static long chunk(byte[] text, int from, int to) {
    return (long) LONGS.get(text, from) & (-1L >>> (64 - 8 * Math.min(to - from, Long.BYTES)));
  }
}
