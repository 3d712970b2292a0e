package org.querent.train.internal.sort;

/**
 * How a fixed number of word ids and one value share a few longs. The words fill the record from
 * its end, so that records sort as their words do; the value takes the high bits of the first long.
 */
public final class Packing {
  /** Stands in for a word that a shorter n-gram lacks, and sorts before all words. */
  public static final int NONE = -1;

  private final int words;
  private final int vocabularySize;
  private final int bits;
  private final int width;
  private final int valueShift;
  private final long firstKeyMask;
  private final int[] index;
  private final int[] shift;

  /** A record of {@code words} ids below {@code vocabularySize}, and 0 to 64 bits of value. */
  public Packing(int words, int vocabularySize, int valueBits) {
    this.words = words;
    this.vocabularySize = vocabularySize;
    bits = Integer.SIZE - Integer.numberOfLeadingZeros(vocabularySize);
    int perLong = Long.SIZE / bits;
    int inFirst = (words - 1) % perLong + 1;
    boolean ownLong = inFirst * bits + valueBits > Long.SIZE;
    width = (words + perLong - 1) / perLong + (ownLong ? 1 : 0);
    valueShift = Long.SIZE - valueBits;
    firstKeyMask = ownLong ? 0 : -1L >>> valueBits;
    index = new int[words];
    shift = new int[words];
    for (int i = 0; i < words; i++) {
      index[i] = width - 1 - (words - 1 - i) / perLong;
      shift[i] = (words - 1 - i) % perLong * bits;
    }
  }

  /** The number of words in a record. */
  public int words() {
    return words;
  }

  /** The number of longs in a record. */
  public int width() {
    return width;
  }

  /** Fills the record at {@code at}. The value must be 0 if the packing has no bits for one. */
  public void pack(int[] ids, long value, long[] records, int at) {
    long bitsSoFar = value << valueShift;
    int current = 0;
    for (int i = 0; i < words; i++) {
      if (index[i] != current) {
        records[at + current++] = bitsSoFar;
        bitsSoFar = 0;
      }
      bitsSoFar |= (ids[i] + 1L) << shift[i];
    }
    records[at + current] = bitsSoFar;
  }

  public int word(long[] records, int at, int position) {
    return (int) ((records[at + index[position]] >>> shift[position]) & ((1L << bits) - 1)) - 1;
  }

  public void unpack(long[] records, int at, int[] ids) {
    for (int i = 0; i < words; i++) {
      ids[i] = word(records, at, i);
    }
  }

  /** The value, for a packing that has one. */
  public long value(long[] records, int at) {
    return records[at] >>> valueShift;
  }

  /** Whether two records hold the same words. */
  public boolean sameWords(long[] records, int at, long[] others, int otherAt) {
    long difference = (records[at] ^ others[otherAt]) & firstKeyMask;
    for (int i = 1; i < width; i++) {
      difference |= records[at + i] ^ others[otherAt + i];
    }
    return difference == 0;
  }

  /** The bits of one of a record's longs that belong to words. */
  long keyMask(int longIndex) {
    return longIndex == 0 ? firstKeyMask : -1;
  }

  int vocabularySize() {
    return vocabularySize;
  }
}
