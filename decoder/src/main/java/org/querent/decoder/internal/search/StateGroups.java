package org.querent.decoder.internal.search;

import java.util.Arrays;

/**
 * Groups a frame's tokens by graph state, and thins each group.
 *
 * <p>The tokens of one state have the same arcs and the same sound ahead of them. One that trails
 * its group's leader must make up its distance from the frame's best, as any token must, and also
 * overtake the leader on the large LM's costs alone. So its lag behind the leader is charged
 * against the beam once more. No leader is dropped, and with a wide beam no token is.
 */
final class StateGroups {
  private static final float LAG_WEIGHT = 1;

  private static final int BITS = 14;

  /**
   * For each slot the cheapest token that maps to it: the bits of its cost above its state. A group
   * that loses its slot to another is not thinned in that frame.
   */
  private final long[] leaders = new long[1 << BITS];

  private int[] slots = new int[0];

  StateGroups() {
    Arrays.fill(leaders, Long.MAX_VALUE);
  }

  /**
   * Drops tokens from {@code picked[0, count)}, and returns how many remain.
   *
   * @param best the least cost of any token
   * @param cutoff a finite cost that all picked tokens are below
   */
  int thin(Tokens tokens, int[] picked, int count, float best, float cutoff) {
    if (slots.length < count) {
      slots = new int[picked.length];
    }
    long[] leaders = this.leaders;
    int[] slots = this.slots;
    for (int i = 0; i < count; i++) {
      int state = tokens.state(picked[i]);
      int slot = (state * 0x9E3779B9) >>> (Integer.SIZE - BITS);
      long offer = ((long) Float.floatToRawIntBits(tokens.cost(picked[i]) - best) << 32) | state;
      long gain = offer - leaders[slot];
      leaders[slot] += gain & (gain >> 63);
      slots[i] = slot;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int token = picked[i];
      long leader = leaders[slots[i]];
      float cost = tokens.cost(token);
      float lag = cost - best - Float.intBitsToFloat((int) (leader >>> 32));
      int otherState = -((int) leader ^ tokens.state(token)) >>> 31;
      picked[kept] = token;
      kept += otherState | Pruner.below(cost + LAG_WEIGHT * lag, cutoff);
    }
    for (int i = 0; i < count; i++) {
      leaders[slots[i]] = Long.MAX_VALUE;
    }
    return kept;
  }
}
