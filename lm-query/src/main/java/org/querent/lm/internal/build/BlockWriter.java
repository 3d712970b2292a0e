package org.querent.lm.internal.build;

import java.util.Arrays;
import org.querent.lm.internal.compact.Blocks;

/** Gathers the entries of one context, and writes them as {@link Blocks} lays down. */
final class BlockWriter {
  /** The link of an n-gram that has no block. */
  static final long NO_LINK = -1;

  private final int keyBits;
  private final int probabilityBits;
  private final int backoffBits;
  private final boolean lastLevel;
  private final PerfectHash hash = new PerfectHash();
  private int[] words = new int[8];
  private long[] probabilities = new long[8];
  private long[] links = new long[8];
  private int count;

  BlockWriter(int keyBits, int probabilityBits, int backoffBits, boolean lastLevel) {
    this.keyBits = keyBits;
    this.probabilityBits = probabilityBits;
    this.backoffBits = backoffBits;
    this.lastLevel = lastLevel;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Adds a word with its coded probability, and the link to its block, written before. */
  void add(int word, long probability, long link) {
    if (count == words.length) {
      words = Arrays.copyOf(words, 2 * count);
      probabilities = Arrays.copyOf(probabilities, 2 * count);
      links = Arrays.copyOf(links, 2 * count);
    }
    words[count] = word;
    probabilities[count] = probability;
    links[count++] = link;
  }

  /**
   * Writes the block and forgets its entries.
   *
   * @param origin the offset that links give to the start of {@code out}
   * @return the link to the block
   */
  long write(long backoff, BitBuffer out, long origin) {
    int sizeClass = count <= 1 ? 0 : hash.place(words, count);
    for (int bucket = Blocks.pilots(sizeClass) - 1; bucket >= 0; bucket--) {
      out.put(hash.pilot(bucket), Byte.SIZE);
    }
    long offset = origin + out.position();
    out.put(backoff, backoffBits);
    long distances = 0;
    long classes = 0;
    if (!lastLevel) {
      for (int i = 0; i < count; i++) {
        distances |= distance(offset, links[i]);
        classes |= sizeClass(links[i]);
      }
      out.put(Blocks.width(distances), Blocks.DISTANCE_WIDTH_BITS);
      out.put(Blocks.width(classes), Blocks.CLASS_WIDTH_BITS);
    }
    for (int slot = 0; slot < Blocks.slots(sizeClass); slot++) {
      int i = count > 1 ? hash.occupant(slot) : count == 1 ? 0 : PerfectHash.EMPTY;
      boolean empty = i == PerfectHash.EMPTY;
      out.put(empty ? 0 : words[i] + 1, keyBits);
      if (distances != 0) {
        out.put(empty ? 0 : sizeClass(links[i]), Blocks.width(classes));
        out.put(empty ? 0 : distance(offset, links[i]), Blocks.width(distances));
      }
      out.put(empty ? 0 : probabilities[i], probabilityBits);
    }
    out.padToByte();
    count = 0;
    return (offset << Blocks.CLASS_BITS) | sizeClass;
  }

  private static long distance(long offset, long link) {
    return link == NO_LINK ? 0 : offset - (link >>> Blocks.CLASS_BITS);
  }

  private static long sizeClass(long link) {
    return link == NO_LINK ? 0 : link & Blocks.CLASS_MASK;
  }
}
