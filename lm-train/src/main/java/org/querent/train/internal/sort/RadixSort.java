package org.querent.train.internal.sort;

import java.util.Arrays;

/**
 * A least-significant-digit sort of packed records by their words, which skips the bits that all
 * records share. Unlike a comparison sort, it has no branch that depends on the data.
 */
public final class RadixSort {
  private static final int MAX_DIGIT_BITS = 11;

  private RadixSort() {}

  /**
   * Sorts the records in {@code records[0, length)}.
   *
   * @param spare an array of at least that length
   * @return the one of the two arrays that holds the result
   */
  public static long[] sort(Packing packing, long[] records, long[] spare, int length) {
    int width = packing.width();
    int[] starts = new int[1 << MAX_DIGIT_BITS];
    long[] from = records;
    long[] to = spare;
    for (int part = width - 1; part >= 0; part--) {
      long varying = varyingBits(from, length, width, part) & packing.keyMask(part);
      while (varying != 0) {
        int shift = Long.numberOfTrailingZeros(varying);
        int span = Long.SIZE - Long.numberOfLeadingZeros(varying) - shift;
        int passes = (span + MAX_DIGIT_BITS - 1) / MAX_DIGIT_BITS;
        int mask = (1 << ((span + passes - 1) / passes)) - 1;
        findStarts(from, length, width, part, shift, mask, starts);
        scatter(from, to, length, width, part, shift, mask, starts);
        varying &= ~((long) mask << shift);
        long[] sorted = to;
        to = from;
        from = sorted;
      }
    }
    return from;
  }

  private static long varyingBits(long[] records, int length, int width, int part) {
    long varying = 0;
    for (int at = part; at < length; at += width) {
      varying |= records[at] ^ records[part];
    }
    return varying;
  }

  private static void findStarts(
      long[] records, int length, int width, int part, int shift, int mask, int[] starts) {
    Arrays.fill(starts, 0, mask + 1, 0);
    for (int at = part; at < length; at += width) {
      starts[(int) (records[at] >>> shift) & mask] += width;
    }
    int sum = 0;
    for (int digit = 0; digit <= mask; digit++) {
      int size = starts[digit];
      starts[digit] = sum;
      sum += size;
    }
  }

  private static void scatter(
      long[] from, long[] to, int length, int width, int part, int shift, int mask, int[] starts) {
    for (int at = 0; at < length; at += width) {
      int digit = (int) (from[at + part] >>> shift) & mask;
      int target = starts[digit];
      starts[digit] = target + width;
      // Most records have one or two longs, and a loop's set-up costs more than moving them.
      to[target] = from[at];
      to[target + width - 1] = from[at + width - 1];
      for (int i = 1; i < width - 1; i++) {
        to[target + i] = from[at + i];
      }
    }
  }
}
