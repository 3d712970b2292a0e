package org.querent.acoustic.internal.live;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.Moments;

/** The latest frames of speech, for a running mean that no pause can pull away. */
final class RecentSpeech {
  private final Deque<float[]> rows = new ArrayDeque<>();

  void add(float[] row) {
    rows.add(row);
  }

  /** The moments of the last {@code count} frames, or null if there is none. Others are dropped. */
  @Nullable Moments moments(int count) {
    while (rows.size() > count) {
      rows.remove();
    }
    if (rows.isEmpty()) {
      return null;
    }
    float[][] all = rows.toArray(new float[0][]);
    return new Moments(new Features("", all, all[0].length, new BitSet(), new BitSet(), false));
  }
}
