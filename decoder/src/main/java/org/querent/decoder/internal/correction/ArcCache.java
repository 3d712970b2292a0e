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

  private int[] missed = new int[0];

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
    long key = Correction.query(history, word);
    int at = entry(key);
    if (entries[at] != key) {
      entries[at + 1] = source.step(history, word);
      entries[at] = key;
    }
    return entries[at + 1];
  }

  /** The first pass answers the hits without a branch, and leaves the other queries in place. */
  @Override
  public void stepAll(long[] steps, int count) {
    if (missed.length <= count) {
      missed = new int[2 * count + 1];
    }
    long[] entries = this.entries;
    int[] missed = this.missed;
    int misses = 0;
    for (int i = 0; i < count; i++) {
      long key = steps[i];
      int at = entry(key);
      long difference = entries[at] ^ key;
      long miss = (difference | -difference) >> 63;
      steps[i] = (key & miss) | (entries[at + 1] & ~miss);
      missed[misses] = i;
      misses -= (int) miss;
    }
    for (int i = 0; i < misses; i++) {
      long key = steps[missed[i]];
      steps[missed[i]] = step((int) (key >>> 32), (int) key);
    }
  }

  private static int entry(long key) {
    return 2 * (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - BITS));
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
