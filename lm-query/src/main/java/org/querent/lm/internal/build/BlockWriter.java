package org.querent.lm.internal.build;

import java.util.Arrays;
import org.querent.lm.internal.compact.Blocks;
import org.querent.lm.internal.compact.ChildCoding;
import org.querent.lm.internal.compact.Keys;

/** Gathers the entries of one context, and writes them as {@link Blocks} lays down. */
final class BlockWriter {
  /** Up to this many entries are close enough to their homes without spare slots. */
  private static final int DENSE = 12;

  private static final int FREE = -1;

  private final Keys keys;
  private final ValueCoder probabilityCoder;
  private final ValueCoder backoffCoder;
  private final int level;
  private final int tagBits;
  private final ChildCoding coding;
  private final float spareShare;
  private int[] entryKeys = new int[8];
  private float[] probabilities = new float[8];
  private long[] links = new long[8];
  private int count;

  /** For each slot: the entry that lies there or FREE, and its step along the chain. */
  private int[] owners = new int[8];

  private int[] steps = new int[8];

  BlockWriter(Subtrees.Plan plan, int level) {
    keys = plan.keys();
    probabilityCoder = plan.probabilities();
    backoffCoder = plan.backoffs();
    this.level = level;
    boolean floats = probabilityCoder.codes() == 0;
    tagBits = Blocks.tagBits(keys, floats);
    coding = ChildCoding.of(floats, level, plan.order());
    spareShare = plan.spareShare();
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Adds the next larger key, its probability or NaN, and the link to its block or 0. */
  void add(int key, float probability, long link) {
    if (count == entryKeys.length) {
      entryKeys = Arrays.copyOf(entryKeys, 2 * count);
      probabilities = Arrays.copyOf(probabilities, 2 * count);
      links = Arrays.copyOf(links, 2 * count);
    }
    entryKeys[count] = key;
    probabilities[count] = probability;
    links[count++] = link;
  }

  /**
   * Writes the block, forgets its entries, and returns its link as it would be if {@code out} held
   * the first blocks of the file.
   */
  long write(float backoff, BitBuffer out) {
    int wanted = count <= DENSE ? count : count + (int) (count * spareShare);
    int sizeClass = Blocks.classOf(Math.min(wanted, 1 << keys.bits()));
    long link = coding.linkFor(Blocks.LEAD_BYTES + out.position(), sizeClass, links, count);
    int slots = Blocks.slots(link);
    int childBits = Blocks.childBits(link);
    place(slots);
    out.put(backoffCoder.encode(level, backoff), backoffCoder.bits());
    for (int slot = 0; slot < slots; slot++) {
      int i = owners[slot];
      long probability = i == FREE ? 0 : probabilityCoder.encode(level, probabilities[i]);
      out.put(probability, probabilityCoder.bits());
      out.put(i == FREE ? Blocks.GUEST : tag(entryKeys[i], slot, link), tagBits);
      if (childBits > 0) {
        out.put(i == FREE ? 0 : coding.encode(link, links[i]), childBits);
      }
    }
    out.padToByte();
    count = 0;
    return link;
  }

  /** Gives each home to its likeliest key, and chains the other keys to it. */
  private void place(int slots) {
    if (owners.length < slots) {
      owners = new int[slots];
      steps = new int[slots];
    }
    for (int slot = 0; slot < slots; slot++) {
      owners[slot] = FREE;
      steps[slot] = 0;
    }
    for (int i = 0; i < count; i++) {
      int home = keys.home(entryKeys[i], slots);
      int rival = owners[home];
      if (rival == FREE
          || probabilities[i] > probabilities[rival]
          || Float.isNaN(probabilities[rival])) {
        owners[home] = i;
      }
    }
    // Keys ascend, so those of one home come together.
    for (int i = 0, chain = FREE, last = 0; i < count; i++) {
      int home = keys.home(entryKeys[i], slots);
      if (owners[home] != i) {
        int slot = nearestFree(home, slots);
        int before = home == chain ? last : home;
        owners[slot] = i;
        steps[before] = before ^ slot;
        chain = home;
        last = slot;
      }
    }
  }

  private int nearestFree(int home, int slots) {
    for (int distance = 1; ; distance++) {
      if (home >= distance && owners[home - distance] == FREE) {
        return home - distance;
      }
      if (home + distance < slots && owners[home + distance] == FREE) {
        return home + distance;
      }
    }
  }

  private long tag(int key, int slot, long link) {
    int guest = keys.home(key, Blocks.slots(link)) == slot ? 0 : Blocks.GUEST;
    return Integer.toUnsignedLong(keys.tag(key, link) | (steps[slot] << 1) | guest);
  }
}
