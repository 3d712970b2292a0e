package org.querent.train.internal.smooth;

import java.io.Serializable;
import java.util.Arrays;

/** How many n-grams of each length have the count 1, 2, 3 and 4. Dropped n-grams take part. */
public final class CountsOfCounts implements Serializable {
  /** Higher counts do not bear on the discounts. */
  public static final int HIGHEST = 4;

  private static final long serialVersionUID = 1L;

  private final long[][] ngrams;

  public CountsOfCounts(int order) {
    ngrams = new long[order + 1][HIGHEST + 2];
  }

  /** Notes {@code times} n-grams with this count. */
  public void add(int length, long count, long times) {
    ngrams[length][(int) Math.min(count, HIGHEST + 1)] += times;
  }

  public void addAll(CountsOfCounts other) {
    for (int length = 1; length <= order(); length++) {
      for (int count = 1; count <= HIGHEST + 1; count++) {
        add(length, count, other.get(length, count));
      }
    }
  }

  int order() {
    return ngrams.length - 1;
  }

  /** Whether there is no n-gram of this length. */
  boolean isEmpty(int length) {
    return Arrays.stream(ngrams[length]).sum() == 0;
  }

  long get(int length, int count) {
    return ngrams[length][count];
  }
}
