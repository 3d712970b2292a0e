package org.querent.lm.internal.compact;

/**
 * The layout of a block and of a link to one.
 *
 * <p>A context has a block if a longer n-gram starts with it or if its back-off weight is not 0. A
 * block is a string of bit fields, lowest bit first, padded to a whole byte:
 *
 * <pre>
 * back-off weight  a float, or a code into the value table
 * for each slot:
 *   key            the next word, scrambled by {@link Keys}
 *   probability    a float or a code; NaN, or code 0, where the source has no such n-gram
 *   D bits         how many bytes before this block the n-gram's own block lies; 0 for none
 *   S bits         the shape of that block
 * </pre>
 *
 * <p>Keys ascend, and each lies at or near its <em>home</em>, the slot that is to the block as the
 * key is to all keys. Large blocks have spare slots for that, which repeat a neighbour. A lookup
 * starts at the home and walks a step or two, and since it compares the whole key it is exact.
 *
 * <p>A <em>link</em> holds, from the lowest bit, a block's widths S (5 bits) and D (6), its size
 * class (9), which gives the number of slots, and its byte offset from {@link #START} (44); 0 means
 * no context. So a link and a key give the address of the home with no access to memory. A
 * <em>shape</em> is a link without the offset, and also without the widths for the longest
 * contexts, where they are 0.
 */
public final class Blocks {
  /** The file offset from which links count. */
  public static final int START = 1024;

  /** Zeros before the first block, so that no link to a block is 0. */
  public static final int LEAD_BYTES = 8;

  /** The bytes of a word's entry in the table of unigrams. */
  public static final int UNIGRAM_BYTES = Long.BYTES + Float.BYTES;

  /** The float bits of a probability that the source did not have. */
  public static final int ABSENT = 0x7fc00000;

  private static final int SHAPE_WIDTH_BITS = 5;
  private static final int DISTANCE_WIDTH_BITS = 6;
  private static final int WIDTHS_BITS = SHAPE_WIDTH_BITS + DISTANCE_WIDTH_BITS;
  private static final int CLASS_BITS = 9;
  private static final int OFFSET_SHIFT = WIDTHS_BITS + CLASS_BITS;
  private static final int[] SLOTS = new int[1 << CLASS_BITS];

  static {
    // Every size up to 32, then steps of a sixteenth.
    long slots = 1;
    for (int sizeClass = 0; sizeClass < SLOTS.length; sizeClass++) {
      SLOTS[sizeClass] = (int) slots;
      slots = Math.min(Integer.MAX_VALUE, slots + Math.max(1, slots / 16));
    }
  }

  private Blocks() {}

  /** The link to a block of at least {@code slots} slots. */
  public static long link(long offset, int slots, int distanceBits, int shapeBits) {
    long sizeClass = 0;
    while (SLOTS[(int) sizeClass] < slots) {
      sizeClass++;
    }
    return move(
        (sizeClass << WIDTHS_BITS) | (distanceBits << SHAPE_WIDTH_BITS) | shapeBits, offset);
  }

  /** The link to the block of a stored shape. */
  static long link(long offset, long shape, boolean longest) {
    return move(longest ? shape << WIDTHS_BITS : shape, offset);
  }

  /** The link to the same block, placed {@code bytes} later. */
  public static long move(long link, long bytes) {
    return link + (bytes << OFFSET_SHIFT);
  }

  /** What a parent stores of a link beside the distance. */
  public static long shape(long link, boolean longest) {
    return (link & mask(OFFSET_SHIFT)) >>> (longest ? WIDTHS_BITS : 0);
  }

  public static long offset(long link) {
    return link >>> OFFSET_SHIFT;
  }

  public static int slots(long link) {
    return SLOTS[((int) link >>> WIDTHS_BITS) & ((1 << CLASS_BITS) - 1)];
  }

  static int distanceBits(long link) {
    return ((int) link >>> SHAPE_WIDTH_BITS) & ((1 << DISTANCE_WIDTH_BITS) - 1);
  }

  static int shapeBits(long link) {
    return (int) link & ((1 << SHAPE_WIDTH_BITS) - 1);
  }

  /** The number of bits that hold the values from 0 to {@code largest}. */
  public static int width(long largest) {
    return Long.SIZE - Long.numberOfLeadingZeros(largest);
  }

  /** The lowest {@code width} bits, for a width below 64. */
  public static long mask(int width) {
    return ~(-1L << width);
  }
}
