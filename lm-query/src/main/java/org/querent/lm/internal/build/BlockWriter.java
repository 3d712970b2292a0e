package org.querent.lm.internal.build;

import java.util.Arrays;
import org.querent.lm.internal.compact.Blocks;
import org.querent.lm.internal.compact.Keys;

/** Gathers the entries of one context, and writes them as {@link Blocks} lays down. */
final class BlockWriter {
  /** The link of an n-gram that has no block. */
  static final long NO_LINK = -1;

  /** Up to this many entries are close enough to their homes without spare slots. */
  private static final int DENSE = 12;

  private final Keys keys;
  private final int probabilityBits;
  private final int backoffBits;
  private final boolean childrenLongest;
  private final float spareShare;
  private int[] entryKeys = new int[8];
  private long[] probabilities = new long[8];
  private long[] links = new long[8];
  private int count;

  /** Groups of entries that lie side by side: where each ends, and the sum of its wishes. */
  private int[] groupEnds = new int[8];

  private long[] groupSums = new long[8];

  /** With {@code childrenLongest}, the entries' own blocks are those of the longest contexts. */
  BlockWriter(
      Keys keys, int probabilityBits, int backoffBits, boolean childrenLongest, float spareShare) {
    this.keys = keys;
    this.probabilityBits = probabilityBits;
    this.backoffBits = backoffBits;
    this.childrenLongest = childrenLongest;
    this.spareShare = spareShare;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Adds the next larger key, its coded probability, and the link to its block, written before. */
  void add(int key, long probability, long link) {
    if (count == entryKeys.length) {
      entryKeys = Arrays.copyOf(entryKeys, 2 * count);
      probabilities = Arrays.copyOf(probabilities, 2 * count);
      links = Arrays.copyOf(links, 2 * count);
      groupEnds = new int[2 * count];
      groupSums = new long[2 * count];
    }
    entryKeys[count] = key;
    probabilities[count] = probability;
    links[count++] = link;
  }

  /** Writes the block, forgets its entries, and returns its link from the start of {@code out}. */
  long write(long backoff, BitBuffer out) {
    long offset = out.position();
    long distances = 0;
    long shapes = 0;
    for (int i = 0; i < count; i++) {
      if (links[i] != NO_LINK) {
        distances |= offset - Blocks.offset(links[i]);
        shapes |= Blocks.shape(links[i], childrenLongest);
      }
    }
    int distanceBits = Blocks.width(distances);
    int shapeBits = Blocks.width(shapes);
    int wanted = count <= DENSE ? count : count + (int) (count * spareShare);
    long link = Blocks.link(offset, wanted, distanceBits, shapeBits);
    int spare = Blocks.slots(link) - count;
    int groups = group(spare);
    out.put(backoff, backoffBits);
    for (int group = 0, i = 0, spent = 0; group < groups; group++) {
      int spareBefore = (int) Math.max(0, Math.min(spare, Math.round(meanWish(group))));
      for (; spent < spareBefore; spent++) {
        put(i, out, offset, distanceBits, shapeBits);
      }
      for (; i < groupEnds[group]; i++) {
        put(i, out, offset, distanceBits, shapeBits);
      }
      for (; i == count && spent < spare; spent++) {
        put(i - 1, out, offset, distanceBits, shapeBits);
      }
    }
    out.padToByte();
    count = 0;
    return link;
  }

  /**
   * Places the entries in order with the least squared distance from their homes. Each wishes for a
   * number of spare slots before it, and those numbers cannot fall, so this is isotonic regression,
   * solved by pooling adjacent violators.
   *
   * @return the number of groups
   */
  private int group(int spare) {
    if (spare == 0) {
      groupEnds[0] = count;
      return 1;
    }
    int last = -1;
    for (int i = 0; i < count; i++) {
      groupEnds[++last] = i + 1;
      groupSums[last] = (long) keys.home(entryKeys[i], count + spare) - i;
      while (last > 0 && meanWish(last - 1) >= meanWish(last)) {
        groupSums[last - 1] += groupSums[last];
        groupEnds[--last] = i + 1;
      }
    }
    return last + 1;
  }

  private double meanWish(int group) {
    return (double) groupSums[group] / (groupEnds[group] - (group == 0 ? 0 : groupEnds[group - 1]));
  }

  private void put(int i, BitBuffer out, long offset, int distanceBits, int shapeBits) {
    out.put(entryKeys[i], keys.bits());
    out.put(probabilities[i], probabilityBits);
    if (distanceBits > 0) {
      boolean none = links[i] == NO_LINK;
      out.put(none ? 0 : offset - Blocks.offset(links[i]), distanceBits);
      out.put(none ? 0 : Blocks.shape(links[i], childrenLongest), shapeBits);
    }
  }
}
