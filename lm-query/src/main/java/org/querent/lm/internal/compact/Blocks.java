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
 *   probability    a float or a code; NaN, or code 0, where the source has no such n-gram
 *   tag            K + 2 bits, padded to whole bytes after a float:
 *     guest        1 bit: set unless the slot is the home of its key
 *     step         F + 1 bits: this slot's number XOR that of the next in its chain; 0 for none
 *     remainder    K - F bits: the top of the key's fraction
 *   child          L bits: the link to the n-gram's own block, by a {@link ChildCoding}; 0 for none
 * </pre>
 *
 * <p>A key is the next word scrambled by {@link Keys}, and has K bits. F is the floor of log2 of
 * the number of slots. In the product of a key and that number, the low K bits are its fraction and
 * the rest is its <em>home</em> slot. Home and remainder give the whole key, so a lookup is exact.
 * The keys of one home form a chain: the likeliest lies at the home, so that most lookups read one
 * slot, and the others follow in ascending order, as guests in the nearest slots that are no key's
 * home. A slot in no chain has only its guest bit set.
 *
 * <p>A <em>link</em> holds, from the lowest bit: a block's width L (6 bits); its size class (9),
 * which gives the number of slots; its byte offset from {@link #START} (44); and the width S (5)
 * that its {@link ChildCoding} needs. 0 means no context. So a link and a key give the address of
 * the home with no access to memory.
 */
public final class Blocks {
  /** The file offset from which links count. */
  public static final int START = 640;

  /** Zeros before the first block, so that no link to a block is 0. */
  public static final int LEAD_BYTES = 8;

  /** The bytes of a word's entry in the table of unigrams. */
  public static final int UNIGRAM_BYTES = Long.BYTES + Float.BYTES;

  /** The float bits of a probability that the source did not have. */
  public static final int ABSENT = 0x7fc00000;

  /** The guest bit of a tag. */
  public static final int GUEST = 1;

  /** The widest child: the whole bytes that one load holds from any bit offset. */
  public static final int MAX_CHILD_BITS = 56;

  static final int CHILD_WIDTH_BITS = 6;
  static final int SHAPE_WIDTH_BITS = 5;

  private static final int CLASS_BITS = 9;
  private static final int OFFSET_SHIFT = CHILD_WIDTH_BITS + CLASS_BITS;
  private static final int SHAPE_WIDTH_SHIFT = Long.SIZE - SHAPE_WIDTH_BITS;
  private static final int[] SLOTS = new int[1 << CLASS_BITS];
  private static final int[] STEP_MASKS = new int[1 << CLASS_BITS];

  static {
    // Every size up to 32, then steps of a sixteenth.
    long slots = 1;
    for (int sizeClass = 0; sizeClass < SLOTS.length; sizeClass++) {
      SLOTS[sizeClass] = (int) slots;
      STEP_MASKS[sizeClass] = (int) mask(width(slots)) << 1;
      slots = Math.min(Integer.MAX_VALUE, slots + Math.max(1, slots / 16));
    }
  }

  private Blocks() {}

  /** The class of the smallest block with at least so many slots. */
  public static int classOf(int slots) {
    int sizeClass = 0;
    while (SLOTS[sizeClass] < slots) {
      sizeClass++;
    }
    return sizeClass;
  }

  public static long link(long offset, int sizeClass, int childBits, int shapeBits) {
    long widths = ((long) shapeBits << SHAPE_WIDTH_SHIFT) | childBits;
    return move(widths | ((long) sizeClass << CHILD_WIDTH_BITS), offset);
  }

  /** The link to the same block, placed {@code bytes} later. */
  public static long move(long link, long bytes) {
    return link + (bytes << OFFSET_SHIFT);
  }

  static long offset(long link) {
    return (link << SHAPE_WIDTH_BITS) >>> (SHAPE_WIDTH_BITS + OFFSET_SHIFT);
  }

  /** The offset in a file of less than 2 GiB. */
  static int shortOffset(long link) {
    return (int) (link >>> OFFSET_SHIFT);
  }

  static int sizeClass(long link) {
    return ((int) link >>> CHILD_WIDTH_BITS) & ((1 << CLASS_BITS) - 1);
  }

  public static int slots(long link) {
    return SLOTS[sizeClass(link)];
  }

  /** The bits of a tag that hold its step. */
  public static int stepMask(long link) {
    return STEP_MASKS[sizeClass(link)];
  }

  /**
   * Checks that a guest's tag is above the one before, so that a damaged chain cannot loop.
   *
   * @param previous what this returned for the guest before, or -1
   */
  static int ascend(int previous, int tag) {
    if (tag >>> 1 <= previous) {
      throw new IndexOutOfBoundsException("a chain turns back");
    }
    return tag >>> 1;
  }

  public static int childBits(long link) {
    return (int) link & ((1 << CHILD_WIDTH_BITS) - 1);
  }

  static int shapeBits(long link) {
    return (int) (link >>> SHAPE_WIDTH_SHIFT);
  }

  /** The width of a tag, with its padding where probabilities are {@code floats}. */
  public static int tagBits(Keys keys, boolean floats) {
    int bits = Integer.bitCount(keys.tagMask());
    return floats ? wholeBytes(bits) : bits;
  }

  static int wholeBytes(int bits) {
    return (bits + Byte.SIZE - 1) & -Byte.SIZE;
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
