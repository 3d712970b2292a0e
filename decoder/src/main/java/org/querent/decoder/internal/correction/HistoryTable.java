package org.querent.decoder.internal.correction;

import java.util.Arrays;

/** Numbers tuples of LM state slots from 0, so that a token carries its history as one int. */
final class HistoryTable {
  private static final int INITIAL = 1 << 10;

  private final int width;
  private long[] tuples;
  private long[] spare = new long[0];
  private int[] table = new int[2 * INITIAL];
  private int size;

  HistoryTable(int width) {
    this.width = width;
    this.tuples = new long[INITIAL * width];
  }

  int size() {
    return size;
  }

  void clear() {
    Arrays.fill(table, 0);
    size = 0;
  }

  void get(int history, long[] tuple) {
    for (int i = 0; i < width; i++) {
      tuple[i] = tuples[history * width + i];
    }
  }

  /** The number of the tuple at {@code from[at, at + width)}, which is added if it is new. */
  int intern(long[] from, int at) {
    int slot = find(from, at);
    if (table[slot] != 0) {
      return table[slot] - 1;
    }
    if ((size + 1) * width > tuples.length) {
      tuples = Arrays.copyOf(tuples, 2 * tuples.length);
    }
    for (int i = 0; i < width; i++) {
      tuples[size * width + i] = from[at + i];
    }
    table[slot] = ++size;
    if (2 * size > table.length) {
      table = new int[2 * table.length];
      for (int history = 0; history < size; history++) {
        table[find(tuples, history * width)] = history + 1;
      }
    }
    return size - 1;
  }

  /** Forgets all but {@code histories[0, count)}, and renumbers those in place. */
  void retain(int[] histories, int count) {
    if (spare.length < count * width) {
      spare = new long[2 * count * width];
    }
    for (int i = 0; i < count; i++) {
      System.arraycopy(tuples, histories[i] * width, spare, i * width, width);
    }
    clear();
    for (int i = 0; i < count; i++) {
      histories[i] = intern(spare, i * width);
    }
  }

  private int find(long[] from, int at) {
    int mask = table.length - 1;
    for (int slot = hash(0, from, at, width) & mask; ; slot = (slot + 1) & mask) {
      if (table[slot] == 0 || same(from, at, tuples, (table[slot] - 1) * width, width)) {
        return slot;
      }
    }
  }

  static int hash(long seed, long[] slots, int at, int count) {
    long hash = seed * 0xC2B2AE3D27D4EB4FL;
    for (int i = 0; i < count; i++) {
      hash = (hash ^ (hash >>> 29) ^ slots[at + i]) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32) ^ (int) (hash >>> 48);
  }

  static boolean same(long[] a, int atA, long[] b, int atB, int count) {
    long difference = 0;
    for (int i = 0; i < count; i++) {
      difference |= a[atA + i] ^ b[atB + i];
    }
    return difference == 0;
  }
}
