package org.querent.acoustic.internal.gaussian;

/**
 * Picks the four highest of a codebook's log densities, with no branch that depends on them.
 *
 * <p>The values come in four arrays, and those at one index form a group. The best four values lie
 * in the four groups with the highest maxima, and those maxima take one vector loop. A value and
 * its index share one integer key, so that a chain of minima and maxima sorts both.
 */
final class TopFour {
  static final int SIZE = 4;

  private final int groups;
  private final int indexMask;
  private final int[] keys;
  private final int[] members = new int[SIZE * SIZE];
  private final float[] maxima;
  private float[][] parts = new float[SIZE][0];

  /** For arrays that hold up to {@code codebooks} runs of {@code groups} values. */
  TopFour(int groups, int codebooks) {
    this.groups = groups;
    indexMask = 2 * Integer.highestOneBit(SIZE * groups - 1) - 1;
    keys = new int[groups];
    maxima = new float[groups * codebooks];
  }

  /** Takes the four arrays from which {@link #select} picks. */
  void load(float[][] values) {
    parts = values;
    System.arraycopy(values[0], 0, maxima, 0, maxima.length);
    for (int part = 1; part < SIZE; part++) {
      FastMath.raise(maxima, values[part], maxima.length);
    }
  }

  /** Writes the best of one run at {@code at}: their values, and {@code 4 * group + array}. */
  void select(int codebook, int[] ids, float[] values, int at) {
    int from = codebook * groups;
    for (int group = 0; group < groups; group++) {
      keys[group] = key(maxima[from + group], group);
    }
    pick(keys, ids, at);
    for (int i = 0; i < members.length; i++) {
      int group = ids[at + i / SIZE];
      members[i] = key(parts[i % SIZE][from + group], SIZE * group + i % SIZE);
    }
    pick(members, ids, at);
    for (int i = at; i < at + SIZE; i++) {
      values[i] = parts[ids[i] & (SIZE - 1)][from + (ids[i] >> 2)];
    }
  }

  /** An integer that orders as the float does, with the index in place of its lowest bits. */
  private int key(float value, int index) {
    int bits = Float.floatToRawIntBits(value);
    return ((bits ^ ((bits >> 31) >>> 1)) & ~indexMask) | index;
  }

  private void pick(int[] candidates, int[] ids, int at) {
    int first = Integer.MIN_VALUE;
    int second = first;
    int third = first;
    int fourth = first;
    for (int key : candidates) {
      fourth = Math.max(fourth, Math.min(third, key));
      third = Math.max(third, Math.min(second, key));
      second = Math.max(second, Math.min(first, key));
      first = Math.max(first, key);
    }
    ids[at] = first & indexMask;
    ids[at + 1] = second & indexMask;
    ids[at + 2] = third & indexMask;
    ids[at + 3] = fourth & indexMask;
  }
}
