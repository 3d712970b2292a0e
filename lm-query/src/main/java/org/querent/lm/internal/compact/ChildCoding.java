package org.querent.lm.internal.compact;

import static org.querent.lm.internal.compact.Blocks.CHILD_WIDTH_BITS;
import static org.querent.lm.internal.compact.Blocks.SHAPE_WIDTH_BITS;
import static org.querent.lm.internal.compact.Blocks.mask;

/**
 * How an entry holds the link to its child block. A child lies before its parent and is stored
 * relative to it, so a subtree can be moved as a whole.
 */
public enum ChildCoding {
  /** Beside floats, for speed: the parent's link less the child's, in whole bytes. S is 0. */
  DIFFERENCE,

  /**
   * Beside codes, for size: a <em>shape</em> of S bits, and above it the bytes from the child to
   * the parent. The shape is the child's own L and S, and above them its size class.
   */
  PACKED,

  /** As {@link #PACKED}, for children that have none of their own: the shape is the size class. */
  PACKED_LAST;

  private static final int WIDTHS_BITS = CHILD_WIDTH_BITS + SHAPE_WIDTH_BITS;

  /** The coding in the blocks of contexts of {@code level + 1} words. */
  public static ChildCoding of(boolean floats, int level, int order) {
    return floats ? DIFFERENCE : level == order - 3 ? PACKED_LAST : PACKED;
  }

  /**
   * The link to a block with widths that fit the first {@code count} children, of which 0 means
   * none.
   *
   * @throws ArithmeticException if a child lies too far away
   */
  public long linkFor(long offset, int sizeClass, long[] children, int count) {
    long widest = Blocks.link(offset, sizeClass, Blocks.MAX_CHILD_BITS, 0);
    long distances = 0;
    long shapes = 0;
    for (int i = 0; i < count; i++) {
      if (children[i] == 0) {
        continue;
      }
      if (this == DIFFERENCE) {
        distances |= widest - children[i];
      } else {
        distances |= offset - Blocks.offset(children[i]);
        shapes |= shape(children[i]);
      }
    }
    int bits = Blocks.width(distances) + Blocks.width(shapes);
    if (bits > Blocks.MAX_CHILD_BITS) {
      throw new ArithmeticException("a child is out of reach");
    }
    int childBits = this == DIFFERENCE ? Blocks.wholeBytes(bits) : bits;
    return Blocks.link(offset, sizeClass, childBits, Blocks.width(shapes));
  }

  /** The field in the block of {@code parent} that stands for {@code child}. */
  public long encode(long parent, long child) {
    if (child == 0) {
      return 0;
    }
    if (this == DIFFERENCE) {
      return parent - child;
    }
    long distance = Blocks.offset(parent) - Blocks.offset(child);
    return (distance << Blocks.shapeBits(parent)) | shape(child);
  }

  long decode(long parent, long field) {
    if (field == 0) {
      return 0;
    }
    if (this == DIFFERENCE) {
      return parent - field;
    }
    long offset = Blocks.offset(parent) - (field >>> Blocks.shapeBits(parent));
    int shape = (int) (field & mask(Blocks.shapeBits(parent)));
    if (this == PACKED_LAST) {
      return Blocks.link(offset, shape, 0, 0);
    }
    int shapeBits = (shape >>> CHILD_WIDTH_BITS) & (int) mask(SHAPE_WIDTH_BITS);
    return Blocks.link(offset, shape >>> WIDTHS_BITS, Blocks.childBits(shape), shapeBits);
  }

  private int shape(long link) {
    int widths = (Blocks.shapeBits(link) << CHILD_WIDTH_BITS) | Blocks.childBits(link);
    return this == PACKED_LAST
        ? Blocks.sizeClass(link)
        : (Blocks.sizeClass(link) << WIDTHS_BITS) | widths;
  }
}
