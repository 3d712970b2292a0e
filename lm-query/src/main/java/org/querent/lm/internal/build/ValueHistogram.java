package org.querent.lm.internal.build;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.compact.Header;

/**
 * Counts floats in bounded memory: exactly while there are few distinct ones, and then with ever
 * more low bits dropped. An outlier such as -99 always keeps a bin of its own.
 */
final class ValueHistogram {
  /** Enough for a quantizer to place its borders well, and for 8 bits few enough to stay cached. */
  private static final int BINS_PER_CODE = 64;

  private static final int MIN_BINS = 1 << 12;

  private final int maxBins;
  private final boolean exactOnly;
  private Int2LongOpenHashMap bins = new Int2LongOpenHashMap();
  private int droppedBits;
  private long total;

  /** For the exact layout, counting stops when the values become too many for a table. */
  ValueHistogram(int quantizeBits) {
    exactOnly = quantizeBits == BuildOptions.EXACT;
    int wanted = exactOnly ? Integer.MAX_VALUE : Math.max(MIN_BINS, BINS_PER_CODE << quantizeBits);
    // One code of a table is reserved.
    maxBins = Math.min(wanted, Header.MAX_CODES - 1);
  }

  void add(float value) {
    total++;
    if (exactOnly && !isExact()) {
      return;
    }
    // Adding 0 makes the two zeros one.
    bins.addTo(bin(Float.floatToRawIntBits(value + 0f)), 1);
    while (bins.size() > maxBins) {
      droppedBits++;
      Int2LongOpenHashMap coarser = new Int2LongOpenHashMap(exactOnly ? 0 : maxBins);
      if (!exactOnly) {
        for (Int2LongMap.Entry entry : bins.int2LongEntrySet()) {
          coarser.addTo(bin(entry.getIntKey()), entry.getLongValue());
        }
      }
      bins = coarser;
    }
  }

  boolean isExact() {
    return droppedBits == 0;
  }

  long total() {
    return total;
  }

  /** The middle of each bin, ascending. */
  float[] values() {
    float[] values = new float[bins.size()];
    int count = 0;
    for (int bin : bins.keySet().toIntArray()) {
      float edge = Float.intBitsToFloat(bin);
      boolean point = edge == 0 || Float.isInfinite(edge);
      values[count++] = point ? edge : Float.intBitsToFloat(bin | ((1 << droppedBits) >>> 1));
    }
    Arrays.sort(values);
    return values;
  }

  /** How many values fell into the bin of {@code value}. */
  long count(float value) {
    return bins.get(bin(Float.floatToRawIntBits(value)));
  }

  private int bin(int bits) {
    return bits & (-1 << droppedBits);
  }
}
