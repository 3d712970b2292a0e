package org.querent.decoder.internal.correction;

import java.util.Arrays;

/**
 * A direct-mapped cache of corrected arcs, in front of any correction. A token stays in its state
 * for several frames and tries the same words in each, so most steps end here, at one cache line.
 */
public final class ArcCache implements Correction {
  private static final int BITS = 15;

  private final Correction source;

  /** Pairs of a key and its step. No key is 0, because no word is. */
  private final long[] entries = new long[2 << BITS];

  public ArcCache(Correction source) {
    this.source = source;
  }

  @Override
  public int start() {
    Arrays.fill(entries, 0);
    return source.start();
  }

  @Override
  public void follow(int[] words) {
    source.follow(words);
  }

  @Override
  public long step(int history, int word) {
    long key = ((long) history << 32) | word;
    int at = 2 * (int) ((key * 0x9E3779B97F4A7C15L) >>> (64 - BITS));
    if (entries[at] != key) {
      entries[at + 1] = source.step(history, word);
      entries[at] = key;
    }
    return entries[at + 1];
  }

  @Override
  public float finalCost(int history) {
    return source.finalCost(history);
  }

  @Override
  public boolean retain(int[] histories, int count) {
    boolean renumbered = source.retain(histories, count);
    if (renumbered) {
      Arrays.fill(entries, 0);
    }
    return renumbered;
  }
}
