package org.querent.lm.internal.build;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import org.querent.io.internal.BinaryOutput;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.compact.Header;

/**
 * How all probabilities, or all back-off weights, are stored: as floats, or as codes into a table
 * for each level. The exact layout uses tables too where they lose nothing and save space, as for a
 * model that another tool has quantized. Code 0 stands for one reserved value.
 */
final class ValueCoder {
  private final float[][] tables;
  private final int[][] tableRanks;

  /** For exact tables, which are too long to search quickly: the code of each value's bits. */
  private final Int2IntOpenHashMap[] exactCodes;

  private final int reservedBits;
  private final int codes;

  /**
   * A coder for the values counted at each level, which do not include {@code reserved}.
   *
   * @param mostCodes the longest table that the exact layout may use
   */
  ValueCoder(ValueHistogram[] histograms, int quantizeBits, float reserved, int mostCodes) {
    reservedBits = Float.floatToRawIntBits(reserved);
    boolean exact = quantizeBits == BuildOptions.EXACT;
    tables = new float[histograms.length][];
    tableRanks = new int[histograms.length][];
    int longest = 0;
    long total = 0;
    for (int level = 0; level < tables.length; level++) {
      ValueHistogram histogram = histograms[level];
      tables[level] =
          exact ? histogram.values() : Quantizer.centres(histogram, (1 << quantizeBits) - 1);
      float[] table = tables[level];
      tableRanks[level] = new int[table.length];
      Arrays.setAll(tableRanks[level], i -> rank(Float.floatToRawIntBits(table[i])));
      longest = Math.max(longest, tables[level].length + 1);
      total += histogram.total();
    }
    long saved = total * (Float.SIZE - Header.valueBits(longest));
    // A table is also copied to the heap and costs cache misses, so it must pay several times over.
    boolean pays = saved > 4L * tables.length * longest * Float.SIZE;
    boolean lossless = Arrays.stream(histograms).allMatch(ValueHistogram::isExact);
    codes = !exact || (lossless && pays && longest <= mostCodes) ? longest : 0;
    exactCodes = new Int2IntOpenHashMap[exact && codes > 0 ? tables.length : 0];
    for (int level = 0; level < exactCodes.length; level++) {
      exactCodes[level] = new Int2IntOpenHashMap(tables[level].length);
      for (int i = 0; i < tables[level].length; i++) {
        exactCodes[level].put(Float.floatToRawIntBits(tables[level][i]), i + 1);
      }
    }
  }

  /** The length of each table, or 0 for floats. */
  int codes() {
    return codes;
  }

  int bits() {
    return Header.valueBits(codes);
  }

  /** The stored form of {@code value}: its own bits, or the code of the nearest table entry. */
  long encode(int level, float value) {
    int bits = Float.floatToIntBits(value + 0f);
    if (codes == 0) {
      return Integer.toUnsignedLong(bits);
    }
    if (bits == reservedBits) {
      return 0;
    }
    return exactCodes.length > 0 ? exactCodes[level].get(bits) : nearest(level, value);
  }

  private int nearest(int level, float value) {
    float[] table = tables[level];
    int[] ranks = tableRanks[level];
    long rank = rank(Float.floatToRawIntBits(value + 0f));
    int low = 0;
    // A binary search by arithmetic, since its branches could not be predicted.
    for (int size = ranks.length; size > 1; size -= size >>> 1) {
      low += (size >>> 1) & ~(int) ((rank - ranks[low + (size >>> 1)]) >> 63);
    }
    boolean above = low + 1 < table.length && table[low + 1] - value < value - table[low];
    return low + (above ? 2 : 1);
  }

  /** An int that is ordered as the float of these bits is. */
  private static int rank(int bits) {
    return bits ^ ((bits >> 31) >>> 1);
  }

  void writeTables(BinaryOutput out) throws IOException {
    for (float[] table : tables) {
      for (int code = 0; code < codes; code++) {
        boolean listed = code > 0 && code <= table.length;
        out.writeInt(listed ? Float.floatToRawIntBits(table[code - 1]) : reservedBits);
      }
    }
  }
}
