package org.querent.decoder.internal.search;

import java.util.Arrays;

/** The tokens of one frame: for each pair of a state and a history, the cheapest hop into it. */
final class Tokens {
  /** The table stays this many times as large as the hops, so that probes seldom collide. */
  private static final int SPARSENESS = 4;

  private static final long MIX = 0x9E3779B97F4A7C15L;

  /** Pairs of a key and its winner: the cost's ordered bits above the index of the hop. */
  private long[] entries = new long[0];

  /**
   * An open-addressed table of {@code base + token}. Raising the base past all of them empties it
   * without a write.
   */
  private int[] table = new int[1 << 10];

  private int base = 1;
  private int count;

  static long key(int state, int history) {
    return ((long) history << 32) | state;
  }

  int count() {
    return count;
  }

  int state(int token) {
    return (int) entries[2 * token];
  }

  int history(int token) {
    return (int) (entries[2 * token] >>> 32);
  }

  float cost(int token) {
    return Float.intBitsToFloat(ordered((int) (entries[2 * token + 1] >>> 32)));
  }

  /** The hop that won. */
  int hop(int token) {
    return (int) entries[2 * token + 1];
  }

  void clear() {
    base += count;
    count = 0;
    if (base > 1 << 30) {
      Arrays.fill(table, 0);
      base = 1;
    }
  }

  /** Merges the hops from {@code first} on. Of two with the same cost, the earlier wins. */
  void merge(Hops hops, int first) {
    reserve(count + hops.count - first + 1);
    long[] entries = this.entries;
    int[] table = this.table;
    long[] keys = hops.key;
    float[] costs = hops.cost;
    int[] merged = hops.token;
    int base = this.base;
    int mask = table.length - 1;
    int count = this.count;
    for (int hop = first, end = hops.count; hop < end; hop++) {
      long key = keys[hop];
      long offer = ((long) ordered(Float.floatToRawIntBits(costs[hop])) << 32) | hop;
      // The hop is entered as the next new token, which is where an empty slot points.
      entries[2 * count] = key;
      entries[2 * count + 1] = offer;
      int slot = slot(key) & mask;
      int held = table[slot] - base;
      int token = held + ((held >> 31) & (count - held));
      while (entries[2 * token] != key) {
        slot = (slot + 1) & mask;
        held = table[slot] - base;
        token = held + ((held >> 31) & (count - held));
      }
      table[slot] = base + token;
      count += held >>> 31;
      long winner = entries[2 * token + 1];
      // Comparing the cost halves cannot overflow a long, and a tie keeps the earlier hop.
      long better = ((offer >> 32) - (winner >> 32)) >> 63;
      entries[2 * token + 1] = winner ^ (better & (winner ^ offer));
      merged[hop] = token;
    }
    this.count = count;
  }

  private void reserve(int size) {
    if (2 * size > entries.length) {
      entries = Arrays.copyOf(entries, 3 * size);
    }
    if (SPARSENESS * size > table.length) {
      table = new int[2 * Integer.highestOneBit(SPARSENESS * size)];
      int mask = table.length - 1;
      for (int token = 0; token < count; token++) {
        int slot = slot(entries[2 * token]) & mask;
        while (table[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        table[slot] = base + token;
      }
    }
  }

  private static int slot(long key) {
    return (int) Long.reverseBytes(key * MIX);
  }

  /** Makes a float's bits sort as the float does. It is its own inverse. */
  private static int ordered(int bits) {
    return bits ^ ((bits >> 31) >>> 1);
  }
}
