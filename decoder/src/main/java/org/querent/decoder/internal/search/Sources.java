package org.querent.decoder.internal.search;

import java.util.Arrays;

/**
 * The tokens that arcs leave from in one frame: first the survivors of the frame before, then
 * tokens of this frame that have empty arcs.
 */
final class Sources {
  int[] state = new int[0];
  int[] history = new int[0];
  float[] cost = new float[0];

  /** The token's index in its own frame. */
  int[] token = new int[0];

  /** The last node of the token's path in the {@link Traceback}. */
  int[] trace = new int[0];

  int count;
  int survivors;

  /** Makes room for {@code size} sources in all. */
  void reserve(int size) {
    if (size > state.length) {
      int room = size * 3 / 2;
      state = Arrays.copyOf(state, room);
      history = Arrays.copyOf(history, room);
      cost = Arrays.copyOf(cost, room);
      token = Arrays.copyOf(token, room);
      trace = Arrays.copyOf(trace, room);
    }
  }
}
