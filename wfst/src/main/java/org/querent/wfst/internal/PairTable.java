package org.querent.wfst.internal;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * Numbers distinct pairs of ints from 0 in the order of arrival: the states of a product, for which
 * it is also the queue. A pair is stored once, so this takes about half of a map and a list.
 */
public final class PairTable {
  /** What {@link #find} says of a pair that has not arrived. */
  public static final int ABSENT = -1;

  private final LongArrayList pairs = new LongArrayList();

  /** Open addressing. A slot has one more than the id, or 0. */
  private int[] slots = new int[64];

  /** The id of the pair, which is the former {@link #size} if it is new. */
  public int intern(int first, int second) {
    long pair = pack(first, second);
    int slot = slotOf(pair);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    pairs.add(pair);
    slots[slot] = size();
    if (size() > slots.length / 2) {
      grow();
    }
    return size() - 1;
  }

  public int find(int first, int second) {
    return slots[slotOf(pack(first, second))] - 1;
  }

  public int size() {
    return pairs.size();
  }

  public int first(int id) {
    return (int) (pairs.getLong(id) >> 32);
  }

  public int second(int id) {
    return (int) pairs.getLong(id);
  }

  private static long pack(int first, int second) {
    return (long) first << 32 | Integer.toUnsignedLong(second);
  }

  private int slotOf(long pair) {
    int mask = slots.length - 1;
    int slot = (int) HashCommon.mix(pair) & mask;
    while (slots[slot] != 0 && pairs.getLong(slots[slot] - 1) != pair) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    slots = new int[2 * slots.length];
    int mask = slots.length - 1;
    for (int id = 0; id < size(); id++) {
      int slot = (int) HashCommon.mix(pairs.getLong(id)) & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = id + 1;
    }
  }
}
