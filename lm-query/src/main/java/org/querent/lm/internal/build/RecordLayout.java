package org.querent.lm.internal.build;

import java.util.Arrays;
import org.querent.lm.internal.compact.Blocks;
import org.querent.lm.internal.compact.Keys;

/**
 * An n-gram as a few longs: the id of its first word and the keys of the others, packed so that
 * comparing the longs without sign compares the n-grams, and last the probability above the
 * back-off weight.
 */
final class RecordLayout {
  private static final int DIGIT_BITS = 11;

  private final Keys keys;
  private final int length;
  private final int wordBits;
  private final int wordsPerLong;
  private final int keyLongs;

  RecordLayout(int length, Keys keys) {
    this.length = length;
    this.keys = keys;
    wordBits = keys.bits();
    wordsPerLong = Long.SIZE / wordBits;
    keyLongs = (length + wordsPerLong - 1) / wordsPerLong;
  }

  int length() {
    return length;
  }

  /** The longs in a record. */
  int width() {
    return keyLongs + 1;
  }

  void pack(int[] words, float probability, float backoff, long[] records, int at) {
    for (int i = 0, word = 0; i < keyLongs; i++) {
      long key = 0;
      for (int end = word + wordsIn(i); word < end; word++) {
        key = (key << wordBits) | (word == 0 ? words[0] : keys.of(words[word]));
      }
      records[at + i] = key;
    }
    records[at + keyLongs] =
        ((long) Float.floatToRawIntBits(probability) << 32)
            | Integer.toUnsignedLong(Float.floatToRawIntBits(backoff));
  }

  /** Overwrites {@code words}, and returns how many at its start stayed the same. */
  int unpack(long[] records, int at, int[] words) {
    long changed = 0;
    for (int i = 0, word = 0; i < keyLongs; i++) {
      long key = records[at + i];
      for (int shift = (wordsIn(i) - 1) * wordBits; shift >= 0; shift -= wordBits, word++) {
        int id = (int) ((key >>> shift) & Blocks.mask(wordBits));
        changed |= (long) (-(id ^ words[word]) >>> 31) << word;
        words[word] = id;
      }
    }
    return Math.min(length, Long.numberOfTrailingZeros(changed));
  }

  int firstWord(long[] records, int at) {
    return (int) (records[at] >>> ((wordsIn(0) - 1) * wordBits));
  }

  float probability(long[] records, int at) {
    return Float.intBitsToFloat((int) (records[at + keyLongs] >>> 32));
  }

  float backoff(long[] records, int at) {
    return Float.intBitsToFloat((int) records[at + keyLongs]);
  }

  int compare(long[] first, int firstAt, long[] second, int secondAt) {
    for (int i = 0; i < keyLongs; i++) {
      if (first[firstAt + i] != second[secondAt + i]) {
        return Long.compareUnsigned(first[firstAt + i], second[secondAt + i]);
      }
    }
    return 0;
  }

  /**
   * A stable radix sort of the first {@code used} longs; returns the array that holds the result.
   */
  long[] sort(long[] records, long[] spare, int used) {

    int[] starts = new int[1 << DIGIT_BITS];
    long[] from = records;
    long[] to = spare;
    for (int i = keyLongs - 1; i >= 0; i--) {
      for (int shift = 0; shift < wordsIn(i) * wordBits; shift += DIGIT_BITS) {
        distribute(from, to, used, i, shift, starts);
        long[] sorted = to;
        to = from;
        from = sorted;
      }
    }
    return from;
  }

  private void distribute(long[] from, long[] to, int used, int key, int shift, int[] starts) {
    int width = width();
    int mask = starts.length - 1;
    Arrays.fill(starts, 0);
    for (int at = key; at < used; at += width) {
      starts[(int) (from[at] >>> shift) & mask] += width;
    }
    for (int digit = 0, sum = 0; digit <= mask; digit++) {
      int size = starts[digit];
      starts[digit] = sum;
      sum += size;
    }
    for (int at = 0; at < used; at += width) {
      int digit = (int) (from[at + key] >>> shift) & mask;
      int target = starts[digit];
      starts[digit] = target + width;
      // Most records are two longs, for which a loop costs more than the copy.
      to[target] = from[at];
      to[target + 1] = from[at + 1];
      for (int i = 2; i < width; i++) {
        to[target + i] = from[at + i];
      }
    }
  }

  private int wordsIn(int keyLong) {
    return Math.min(wordsPerLong, length - keyLong * wordsPerLong);
  }
}
