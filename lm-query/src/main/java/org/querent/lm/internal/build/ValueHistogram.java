package org.querent.lm.internal.build;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import org.querent.lm.internal.compact.Header;

/**
 * Counts floats in bounded memory: exactly while there are few distinct ones, and then with ever
 * more low bits dropped. An outlier such as -99 always keeps a bin of its own.
 */
final class ValueHistogram {
  /** One code of a table is reserved. */
  private static final int MAX_BINS = Header.MAX_CODES - 1;

  private final boolean exactOnly;
  private Int2LongOpenHashMap bins = new Int2LongOpenHashMap();
  private int droppedBits;
  private long total;

  /** With {@code exactOnly}, counting stops when the values become too many to keep. */
  ValueHistogram(boolean exactOnly) {
    this.exactOnly = exactOnly;
  }

  void add(float value) {
    total++;
    if (exactOnly && !isExact()) {
      return;
    }
    // Adding 0 makes the two zeros one.
    bins.addTo(bin(Float.floatToRawIntBits(value + 0f)), 1);
    while (bins.size() > MAX_BINS) {
      droppedBits++;
      Int2LongOpenHashMap coarser = new Int2LongOpenHashMap(exactOnly ? 0 : MAX_BINS);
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
