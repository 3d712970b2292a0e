package org.querent.train.internal.adapt;

import java.util.Arrays;
import java.util.function.ObjLongConsumer;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.RadixSort;

/**
 * Sums the counts of n-grams of one length, in memory that follows the number of different ones.
 */
final class NgramBag {
  private static final int FIRST_RECORDS = 1 << 10;
  private static final int MAX_LONGS = Integer.MAX_VALUE - 16;

  private final Packing packing;
  private long[] records;
  private int used;
  private boolean sorted;

  NgramBag(int length, int vocabularySize) {
    packing = new Packing(length, vocabularySize, Long.SIZE);
    records = new long[FIRST_RECORDS * packing.width()];
  }

  /** Adds the n-gram at the start of {@code words}. */
  void add(int[] words, long count) {
    if (used + packing.width() > records.length) {
      compact();
      long wanted = Math.max(records.length, 2L * used);
      if (wanted > MAX_LONGS) {
        throw new OutOfMemoryError("too many n-grams for one array");
      }
      records = wanted == records.length ? records : Arrays.copyOf(records, (int) wanted);
    }
    packing.pack(words, count, records, used);
    used += packing.width();
    sorted = false;
  }

  /** Visits each n-gram once, in the order of the ids. The array is reused. */
  void forEach(ObjLongConsumer<int[]> visitor) {
    if (!sorted) {
      compact();
      records = Arrays.copyOf(records, used + packing.width());
    }
    int[] ngram = new int[packing.words()];
    for (int at = 0; at < used; at += packing.width()) {
      packing.unpack(records, at, ngram);
      visitor.accept(ngram, packing.value(records, at));
    }
  }

  private void compact() {
    int width = packing.width();
    long[] all = RadixSort.sort(packing, records, new long[used], used);
    int size = 0;
    for (int at = 0; at < used; at += width) {
      if (size > 0 && packing.sameWords(all, at, records, size - width)) {
        // A value of 64 bits is the record's first long.
        records[size - width] += all[at];
      } else {
        System.arraycopy(all, at, records, size, width);
        size += width;
      }
    }
    used = size;
    sorted = true;
  }
}
