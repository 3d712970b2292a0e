package org.querent.wfst.internal;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Numbers distinct sequences of ints from 0 in the order of arrival, with no object for each. */
public final class SequenceTable {
  private final IntArrayList pool = new IntArrayList();
  private final IntArrayList starts = IntArrayList.of(0);

  /** Open addressing. A slot has the hash above one more than the id, or is 0. */
  private long[] slots = new long[64];

  /** The id of {@code values[from, to)}, which is the former {@link #size} if they are new. */
  public int intern(int[] values, int from, int to) {
    int hash = 1;
    for (int i = from; i < to; i++) {
      hash = HashCommon.mix(hash + values[i]) + 1;
    }
    int mask = slots.length - 1;
    int slot = hash & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      int id = (int) slots[slot] - 1;
      if ((int) (slots[slot] >>> 32) == hash
          && Arrays.equals(
              pool.elements(), starts.getInt(id), starts.getInt(id + 1), values, from, to)) {
        return id;
      }
    }
    pool.addElements(pool.size(), values, from, to - from);
    starts.add(pool.size());
    slots[slot] = (long) hash << 32 | size();
    if (size() > slots.length - slots.length / 4) {
      grow();
    }
    return size() - 1;
  }

  public int intern(IntArrayList values) {
    return intern(values.elements(), 0, values.size());
  }

  public int intern(int... values) {
    return intern(values, 0, values.length);
  }

  public int size() {
    return starts.size() - 1;
  }

  public int length(int id) {
    return starts.getInt(id + 1) - starts.getInt(id);
  }

  public int get(int id, int index) {
    return pool.getInt(starts.getInt(id) + index);
  }

  public int[] toArray(int id) {
    return Arrays.copyOfRange(pool.elements(), starts.getInt(id), starts.getInt(id + 1));
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    int mask = slots.length - 1;
    for (long entry : old) {
      if (entry != 0) {
        int slot = (int) (entry >>> 32) & mask;
        while (slots[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        slots[slot] = entry;
      }
    }
  }
}
