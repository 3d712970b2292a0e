package org.querent.train.internal.sort;

import java.util.Arrays;

/** Cuts the word ids into consecutive ranges of about equal weight, one for each bucket. */
public final class Ranges {
  /** So many records and their copy are sorted within a processor's cache. */
  private static final int CACHED_RECORDS = 1 << 17;

  private final int[] ranges;
  private final int size;

  /**
   * Gives two ranges or more if two words have weight and their records do not fit in memory.
   *
   * @param weights the expected number of records of {@link Packing#NONE} and then of each id
   * @param width the longs in a record
   */
  public Ranges(long[] weights, int width, Workspace workspace) {
    // Any two neighbours exceed the target together, which bounds their number.
    long target =
        Math.max(
            Math.min(CACHED_RECORDS, workspace.sortLongs() / width),
            2 * Arrays.stream(weights).sum() / (workspace.maxBuckets() - 1) + 1);
    ranges = new int[weights.length];
    int range = 0;
    long load = 0;
    for (int i = 0; i < weights.length; i++) {
      if (load > 0 && weights[i] > 0 && load + weights[i] > target) {
        range++;
        load = 0;
      }
      load += weights[i];
      ranges[i] = range;
    }
    size = range + 1;
  }

  public int size() {
    return size;
  }

  int of(int word) {
    return ranges[word + 1];
  }
}
