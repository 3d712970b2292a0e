package org.querent.lm.internal.compact;

/**
 * The layout of a block, and the hash functions that its writer and its readers share.
 *
 * <p>A context has a block if a longer n-gram starts with it or if its back-off weight is not 0. A
 * <em>link</em> is the block's offset from {@link #START}, shifted over {@link #CLASS_BITS} bits of
 * size class. The class gives the number of slots and of pilots. Link 0 means no context, and leads
 * to zeros that read as a block with no words and no back-off weight.
 *
 * <p>The pilots, a byte each, lie backwards from the offset. From the offset on, a block is a
 * string of bit fields, lowest bit first, padded to a whole byte:
 *
 * <pre>
 * back-off weight     a float, or a code into the value table
 * 6 bits              D, the width of a distance  \ absent and 0 in the blocks of the longest
 * 4 bits              C, the width of a class     / contexts, which have no children
 * for each slot:
 *   word id + 1       0 in an empty slot
 *   C bits            the size class of the child's block
 *   D bits            how many bytes that block lies before this one; 0 if there is none
 *   probability       a float or a code; NaN, or code 0, marks a prefix that the source lacked
 * </pre>
 *
 * <p>A word's hash picks a pilot, and the two pick its slot. The writer chose the pilots so that no
 * two words collide (as in Pibiri and Trani's PTHash), and the slot holds the whole word id, so a
 * lookup is exact.
 */
public final class Blocks {
  /** The file offset from which links count. */
  public static final int START = 1024;

  /** The zeros at {@link #START}. */
  public static final int EMPTY_BYTES = 32;

  public static final int CLASS_BITS = 9;
  public static final int CLASS_MASK = (1 << CLASS_BITS) - 1;
  public static final int DISTANCE_WIDTH_BITS = 6;
  public static final int CLASS_WIDTH_BITS = 4;
  public static final int WIDTHS_BITS = DISTANCE_WIDTH_BITS + CLASS_WIDTH_BITS;

  /** The widest field that one unaligned 64-bit load always covers. */
  public static final int MAX_FIELD_BITS = 57;

  /** The number of values of a pilot. */
  public static final int PILOTS = 256;

  /** The bytes of a word's entry in the table of unigrams. */
  public static final int UNIGRAM_BYTES = Long.BYTES + Float.BYTES;

  /** The float bits of a probability that the source did not have. */
  public static final int ABSENT = 0x7fc00000;

  private static final int[] SLOT_COUNTS = new int[CLASS_MASK + 1];
  private static final int[] PILOT_COUNTS = new int[CLASS_MASK + 1];

  static {
    // Every size up to 32, then steps of a sixteenth; about three words share a pilot.
    long slots = 1;
    for (int sizeClass = 0; sizeClass <= CLASS_MASK; sizeClass++) {
      SLOT_COUNTS[sizeClass] = (int) slots;
      PILOT_COUNTS[sizeClass] = slots == 1 ? 0 : (int) Math.max(1, (slots + 1) * 5 / 16);
      slots = Math.min(Integer.MAX_VALUE, slots + Math.max(1, slots / 16));
    }
  }

  private Blocks() {}

  public static int slots(int sizeClass) {
    return SLOT_COUNTS[sizeClass];
  }

  public static int pilots(int sizeClass) {
    return PILOT_COUNTS[sizeClass];
  }

  public static long hash(int word) {
    long hash = (word + 1L) * 0x9e3779b97f4a7c15L;
    hash = (hash ^ (hash >>> 32)) * 0xd6e8feb86659fd93L;
    return hash ^ (hash >>> 32);
  }

  /** Which of a block's pilots serves the word of this hash. */
  public static int bucket(long hash, int pilots) {
    return (int) (((hash >>> 32) * pilots) >>> 32);
  }

  /** The slot of the word of this hash under a pilot. */
  public static int slot(long hash, int pilot, int slots) {
    int step = (int) ((hash * 0xbf58476d1ce4e5b9L) >>> 32);
    return (int) ((Integer.toUnsignedLong((int) hash + pilot * step) * slots) >>> 32);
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
