package org.querent.lm.internal.build;

import java.util.Arrays;
import org.querent.lm.internal.compact.Blocks;

/**
 * Finds the pilots that give each word of a block its own slot. Buckets are placed largest first;
 * one that fits nowhere evicts those that are cheapest to place again, as in Groot Koerkamp's
 * PtrHash. If that goes on for long, the next size class is tried. One instance serves many blocks
 * in turn.
 */
final class PerfectHash {
  /** What {@link #occupant} gives for an empty slot. */
  static final int EMPTY = -1;

  /** Buckets among this many last placed by force are not evicted, which breaks short cycles. */
  private static final int PROTECTED = 4;

  private final int[] recent = new int[PROTECTED];
  private int slots;
  private long[] hashes = new long[0];
  private int[] bucketOf = new int[0];

  /** Word indexes grouped by bucket, and their hashes in the same order. */
  private int[] members = new int[0];

  private long[] memberHashes = new long[0];
  private int[] starts = new int[0];
  private int[] waiting = new int[0];
  private int waitingCount;
  private byte[] pilots = new byte[0];
  private int[] occupants = new int[0];

  /** Places the distinct {@code words[0, count)}, and returns the size class. */
  int place(int[] words, int count) {
    if (hashes.length < count) {
      hashes = new long[2 * count];
      memberHashes = new long[2 * count];
      bucketOf = new int[2 * count];
      members = new int[2 * count];
    }
    for (int i = 0; i < count; i++) {
      hashes[i] = Blocks.hash(words[i]);
    }
    int sizeClass = 0;
    while (Blocks.slots(sizeClass) < count + count / 64) {
      sizeClass++;
    }
    while (!attempt(count, sizeClass)) {
      sizeClass++;
    }
    return sizeClass;
  }

  int pilot(int bucket) {
    return pilots[bucket] & 0xff;
  }

  /** The index of the word in a slot, or {@link #EMPTY}. */
  int occupant(int slot) {
    return occupants[slot];
  }

  private boolean attempt(int count, int sizeClass) {
    slots = Blocks.slots(sizeClass);
    int buckets = Math.max(1, Blocks.pilots(sizeClass));
    if (occupants.length < slots) {
      occupants = new int[2 * slots];
      starts = new int[slots + 2];
      waiting = new int[slots + 1];
      pilots = new byte[slots];
    }
    Arrays.fill(occupants, 0, slots, EMPTY);
    Arrays.fill(pilots, 0, buckets, (byte) 0);
    Arrays.fill(recent, -1);
    group(count, buckets);
    int evictionsLeft = buckets / 4;
    while (waitingCount > 0) {
      int bucket = waiting[--waitingCount];
      if (!placeFreely(bucket) && (evictionsLeft-- == 0 || !placeByForce(bucket, evictionsLeft))) {
        return false;
      }
    }
    return true;
  }

  /** Sorts the words into buckets, and stacks the buckets with the largest on top. */
  private void group(int count, int buckets) {
    Arrays.fill(starts, 0, buckets + 1, 0);
    int largest = 0;
    for (int i = 0; i < count; i++) {
      bucketOf[i] = Blocks.bucket(hashes[i], buckets);
      largest = Math.max(largest, ++starts[bucketOf[i]]);
    }
    waitingCount = 0;
    for (int size = 1; size <= largest; size++) {
      for (int bucket = 0; bucket < buckets; bucket++) {
        waiting[waitingCount] = bucket;
        waitingCount += starts[bucket] == size ? 1 : 0;
      }
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    for (int i = 0; i < count; i++) {
      int at = --starts[bucketOf[i]];
      members[at] = i;
      memberHashes[at] = hashes[i];
    }
  }

  private boolean placeFreely(int bucket) {
    int from = starts[bucket];
    int to = starts[bucket + 1];
    for (int pilot = 0; pilot < Blocks.PILOTS; pilot++) {
      // Testing all slots at once gives one predictable branch for each pilot.
      int allEmpty = EMPTY;
      for (int i = from; i < to; i++) {
        allEmpty &= occupants[slot(i, pilot)];
      }
      if (allEmpty == EMPTY && occupy(bucket, pilot)) {
        return true;
      }
    }
    return false;
  }

  /** Takes slots that are all empty, unless two of the bucket's own words collide. */
  private boolean occupy(int bucket, int pilot) {
    for (int i = starts[bucket]; i < starts[bucket + 1]; i++) {
      int slot = slot(i, pilot);
      if (occupants[slot] != EMPTY) {
        vacate(starts[bucket], i, pilot);
        return false;
      }
      occupants[slot] = members[i];
    }
    pilots[bucket] = (byte) pilot;
    return true;
  }

  private boolean placeByForce(int bucket, int turn) {
    int best = -1;
    long bestCost = Long.MAX_VALUE;
    for (int i = 0; i < Blocks.PILOTS && bestCost > 1; i++) {
      // Each turn starts elsewhere, so that ties do not lead back to an earlier arrangement.
      int pilot = (i + 97 * turn) & (Blocks.PILOTS - 1);
      long cost = evictionCost(bucket, pilot, bestCost);
      if (cost < bestCost) {
        best = pilot;
        bestCost = cost;
      }
    }
    if (best < 0) {
      return false;
    }
    for (int i = starts[bucket]; i < starts[bucket + 1]; i++) {
      int occupant = occupants[slot(i, best)];
      if (occupant != EMPTY) {
        int evicted = bucketOf[occupant];
        vacate(starts[evicted], starts[evicted + 1], pilot(evicted));
        waiting[waitingCount++] = evicted;
      }
    }
    recent[turn % PROTECTED] = bucket;
    return occupy(bucket, best);
  }

  /** The sum of the squared sizes of the buckets in the way, or {@code limit} if that is less. */
  private long evictionCost(int bucket, int pilot, long limit) {
    long cost = 0;
    for (int i = starts[bucket]; i < starts[bucket + 1]; i++) {
      int slot = slot(i, pilot);
      if (occupants[slot] != EMPTY) {
        int other = bucketOf[occupants[slot]];
        long size = starts[other + 1] - starts[other];
        cost += size * size;
        if (cost >= limit || isProtected(other)) {
          return limit;
        }
      }
      for (int j = starts[bucket]; j < i; j++) {
        if (slot(j, pilot) == slot) {
          return limit;
        }
      }
    }
    return cost;
  }

  private boolean isProtected(int bucket) {
    for (int other : recent) {
      if (other == bucket) {
        return true;
      }
    }
    return false;
  }

  private void vacate(int from, int to, int pilot) {
    for (int i = from; i < to; i++) {
      occupants[slot(i, pilot)] = EMPTY;
    }
  }

  private int slot(int member, int pilot) {
    return Blocks.slot(memberHashes[member], pilot, slots);
  }
}
