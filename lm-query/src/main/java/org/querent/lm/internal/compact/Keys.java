package org.querent.lm.internal.compact;

/**
 * Scrambles word ids into keys of the same width, one to one, by Fibonacci hashing. The words after
 * any context then spread evenly over the keys, and so over the homes of its block.
 */
public final class Keys {
  /** 2^32 over the golden ratio. */
  private static final int GOLDEN = 0x9e3779b9;

  private final int bits;
  private final int mask;
  private final int tagMask;
  private final int factor;
  private final int inverse;

  public Keys(int words) {
    bits = Math.max(1, Blocks.width(words - 1));
    mask = (int) Blocks.mask(bits);
    tagMask = (int) Blocks.mask(bits + 2);
    factor = (GOLDEN >>> (Integer.SIZE - bits)) | 1;
    int guess = factor;
    // Each of Newton's steps doubles the low bits that are right, from three.
    for (int right = 3; right < Integer.SIZE; right *= 2) {
      guess *= 2 - factor * guess;
    }
    inverse = guess;
  }

  public int bits() {
    return bits;
  }

  public int of(int word) {
    return (word * factor) & mask;
  }

  public int word(int key) {
    return (key * inverse) & mask;
  }

  /** Where a lookup of {@code key} starts in a block of so many slots. */
  public int home(int key, int slots) {
    return (int) (((long) key * slots) >>> bits);
  }

  /** The bits of a tag. */
  int tagMask() {
    return tagMask;
  }

  /** The tag of a key at its home in a block, with no step. */
  public int tag(int key, long link) {
    return ((key << 2) * Blocks.slots(link)) & tagMask & ~Blocks.stepMask(link);
  }

  /** Whether a tag, whatever its step and the bits above it, is that of a key at its home. */
  boolean matches(int tag, int key, long link) {
    return ((tag ^ ((key << 2) * Blocks.slots(link))) & tagMask & ~Blocks.stepMask(link)) == 0;
  }

  /** The key that has this home in a block, and the remainder of this tag. */
  int at(int home, int tag, long link) {
    int slots = Blocks.slots(link);
    long product = ((long) home << bits) + ((tag & tagMask & ~Blocks.stepMask(link)) >>> 2);
    return (int) ((product + slots - 1) / slots);
  }
}
