package org.querent.decoder.internal.search;

import java.util.Arrays;

/** The arcs taken in one frame, before paths that meet are merged. Self-loops come first. */
final class Hops {
  /** The index in {@link Sources} of where the hop began, above the arc. */
  long[] origin = new long[0];

  /** Where it leads; see {@link Tokens#key}. */
  long[] key = new long[0];

  float[] cost = new float[0];

  /** What the correction added; set only for an arc with a word. */
  float[] correction = new float[0];

  /** The token that it was merged into. */
  int[] token = new int[0];

  int count;
  int selfLoops;

  static long origin(int source, int arc) {
    return ((long) source << 32) | arc;
  }

  static int source(long origin) {
    return (int) (origin >>> 32);
  }

  static int arc(long origin) {
    return (int) origin;
  }

  /** Makes room for {@code more} hops after the present ones. */
  void reserve(int more) {
    if (count + more > origin.length) {
      grow((count + more) * 3 / 2);
    }
  }

  /** Adds a hop without a word. */
  void add(long from, long to, float total) {
    reserve(1);
    origin[count] = from;
    key[count] = to;
    cost[count] = total;
    count++;
  }

  private void grow(int size) {
    origin = Arrays.copyOf(origin, size);
    key = Arrays.copyOf(key, size);
    cost = Arrays.copyOf(cost, size);
    correction = Arrays.copyOf(correction, size);
    token = Arrays.copyOf(token, size);
  }
}
