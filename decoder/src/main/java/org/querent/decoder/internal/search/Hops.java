package org.querent.decoder.internal.search;

import java.util.Arrays;

/** The arcs taken in one frame, before paths that meet are merged. Self-loops come first. */
final class Hops {
  /** The index in {@link Sources} of where the hop began. */
  int[] source = new int[0];

  int[] arc = new int[0];

  /** Where it leads; see {@link Tokens#key}. */
  long[] key = new long[0];

  float[] cost = new float[0];

  /** What the correction added; set only for an arc with a word. */
  float[] correction = new float[0];

  /** The token that it was merged into. */
  int[] token = new int[0];

  int count;
  int selfLoops;

  /** Makes room for {@code more} hops after the present ones. */
  void reserve(int more) {
    if (count + more > arc.length) {
      grow((count + more) * 3 / 2);
    }
  }

  /** Adds a hop for which there is room. */
  void add(int from, int takenArc, long to, float total, float added) {
    source[count] = from;
    arc[count] = takenArc;
    key[count] = to;
    cost[count] = total;
    correction[count] = added;
    count++;
  }

  private void grow(int size) {
    source = Arrays.copyOf(source, size);
    arc = Arrays.copyOf(arc, size);
    key = Arrays.copyOf(key, size);
    cost = Arrays.copyOf(cost, size);
    correction = Arrays.copyOf(correction, size);
    token = Arrays.copyOf(token, size);
  }
}
