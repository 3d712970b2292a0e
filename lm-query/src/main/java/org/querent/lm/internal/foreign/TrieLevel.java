package org.querent.lm.internal.foreign;

import org.querent.io.internal.MappedFile;

/**
 * The n-grams of one length in the trie of KenLM, which Sphinx has taken over.
 *
 * <p>The trie runs backwards: a child adds an older word. Records are packed with no regard to
 * bytes, lowest bit first, and hold a word, the weights and the index of the first child; one more
 * record ends the last family. Siblings are sorted by word.
 */
final class TrieLevel {
  /**
   * Where a weight lies in a record.
   *
   * @param bins the offset of the floats that the field indexes, or 0 if it is a float itself; one
   *     of 31 bits lacks its sign, which is negative
   */
  record Weight(int shift, int bits, long bins) {
    static final Weight NONE = new Weight(0, 0, 0);
  }

  /**
   * Where the index of the first child lies in a record. Under array compression that is its low
   * bits only, and entry i of a table tells the first record whose high bits are i or more.
   */
  record Pointer(int shift, int bits, long table, long tableSize) {
    static final Pointer NONE = new Pointer(0, 0, 0, 0);
  }

  private final MappedFile file;
  private final long base;
  private final long size;
  private final int recordBits;
  private final int wordBits;
  private final Weight probability;
  private final Weight backoff;
  private final Pointer pointer;

  private TrieLevel(
      MappedFile file,
      long base,
      long size,
      int wordBits,
      Weight probability,
      Weight backoff,
      Pointer pointer) {
    this.file = file;
    this.base = base;
    this.size = size;
    this.wordBits = wordBits;
    this.probability = probability;
    this.backoff = backoff;
    this.pointer = pointer;
    recordBits = wordBits + probability.bits() + backoff.bits() + pointer.bits();
  }

  /** Takes a packed level from the layout. Shifts count from the end of the word. */
  static TrieLevel packed(
      Layout layout, long size, int wordBits, Weight probability, Weight backoff, Pointer pointer) {
    TrieLevel level =
        new TrieLevel(
            layout.file(), layout.position(), size, wordBits, probability, backoff, pointer);
    layout.take(((size + 1) * level.recordBits + 7) / 8 + Long.BYTES, "the n-grams");
    return level;
  }

  /** Takes the unigrams: two floats and a pointer each, in the order of the word ids. */
  static TrieLevel unigrams(Layout layout, long size, long records, int pointerBits) {
    long base = layout.take(records * (64 + pointerBits) / 8, "the unigrams");
    return new TrieLevel(
        layout.file(),
        base,
        size,
        0,
        new Weight(0, 32, 0),
        new Weight(32, 32, 0),
        new Pointer(64, pointerBits, 0, 0));
  }

  /** The number of bits that hold the numbers up to {@code most}. */
  static int bitsFor(long most) {
    return Long.SIZE - Long.numberOfLeadingZeros(most);
  }

  /** The number of records that there is room for; the last ones may be unused. */
  long size() {
    return size;
  }

  /** The offset in the file of a record, for messages. */
  long offset(long index) {
    return base + index * recordBits / 8;
  }

  int word(long index) {
    return (int) field(index * recordBits, wordBits);
  }

  float probability(long index) {
    return weight(index, probability);
  }

  /** The back-off weight, and 0 in the last level. */
  float backoff(long index) {
    return backoff.bits() == 0 ? 0 : weight(index, backoff);
  }

  /** The index in the next level of the first child. It is not checked. */
  long firstChild(long index) {
    return highBits(index) << pointer.bits() | lowBits(index);
  }

  /** The index in {@code next} of the child of a record that adds {@code word}, or -1. */
  long child(long index, TrieLevel next, int word, int vocabularySize) {
    long high = highBits(index);
    long begin = high << pointer.bits() | lowBits(index);
    while (high + 1 < pointer.tableSize() && firstWithHighBits(high + 1) <= index + 1) {
      high++;
    }
    long end = high << pointer.bits() | lowBits(index + 1);
    next.checkFamily(begin, end);
    return next.find(word, begin, end, vocabularySize);
  }

  private long lowBits(long index) {
    return field(index * recordBits + wordBits + pointer.shift(), pointer.bits());
  }

  private long highBits(long index) {
    long high = 0;
    for (long span = pointer.tableSize(); span > 1; ) {
      long half = span >>> 1;
      high += firstWithHighBits(high + half) <= index ? half : 0;
      span -= half;
    }
    return high;
  }

  private long firstWithHighBits(long high) {
    return file.getLong(pointer.table() + high * Long.BYTES);
  }

  /** Fails unless {@code [begin, end)} is a range of this level. */
  void checkFamily(long begin, long end) {
    if (begin < 0 || begin > end || end > size) {
      throw Layout.corrupt(file, base, "a pointer to these n-grams is out of range");
    }
  }

  /**
   * The index of {@code word} in a family, or -1. KenLM numbers words in the order of their hashes,
   * so those of a family are spread evenly and interpolation finds one in a few steps.
   */
  private long find(int word, long begin, long end, int vocabularySize) {
    long low = begin;
    long high = end;
    long least = 0;
    long above = vocabularySize;
    while (low < high) {
      long span = high - low;
      long step = Math.min(span - 1, (long) ((float) (word - least) / (above - least) * span));
      long found = field((low + step) * recordBits, wordBits);
      if (found == word) {
        return low + step;
      } else if (found < word) {
        low += step + 1;
        least = found + 1;
      } else {
        high = low + step;
        above = found;
      }
    }
    return -1;
  }

  private float weight(long index, Weight weight) {
    long value = field(index * recordBits + wordBits + weight.shift(), weight.bits());
    if (weight.bins() != 0) {
      return file.getFloat(weight.bins() + value * Float.BYTES);
    }
    return Float.intBitsToFloat((int) value | (weight.bits() == 31 ? Integer.MIN_VALUE : 0));
  }

  /** A field of up to 57 bits, or one of 64 that starts at a byte. */
  private long field(long bit, int bits) {
    long window = file.getLong(base + (bit >>> 3)) >>> (bit & 7);
    return bits == Long.SIZE ? window : window & ((1L << bits) - 1);
  }
}
