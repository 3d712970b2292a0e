package org.querent.lm.internal.compact;

/**
 * Scrambles word ids into keys of the same width, one to one. The words after any context then
 * spread evenly over the keys, so a key's value tells its place in a sorted block.
 */
public final class Keys {
  private static final int FIRST = 0x9e3779b1;
  private static final int SECOND = 0x85ebca6b;

  /** The inverses of the two factors modulo 2^32, and so modulo any lower power of two. */
  private static final int FIRST_INVERSE = 0x0e8b2f51;

  private static final int SECOND_INVERSE = 0xa5cb9243;

  private final int bits;
  private final int mask;

  /** At least half of the width, so that folding twice restores a value. */
  private final int fold;

  public Keys(int words) {
    bits = Math.max(1, Blocks.width(words - 1));
    mask = (int) Blocks.mask(bits);
    fold = (bits + 1) / 2;
  }

  public int bits() {
    return bits;
  }

  public int of(int word) {
    int mixed = (word * FIRST) & mask;
    return ((mixed ^ (mixed >>> fold)) * SECOND) & mask;
  }

  public int word(int key) {
    int mixed = (key * SECOND_INVERSE) & mask;
    return ((mixed ^ (mixed >>> fold)) * FIRST_INVERSE) & mask;
  }

  /** Where a lookup of {@code key} starts in a block of so many slots. */
  public int home(int key, int slots) {
    return (int) (((long) key * slots) >>> bits);
  }
}
