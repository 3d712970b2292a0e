package org.querent.lm.internal.foreign;

import org.querent.io.internal.MappedFile;

/**
 * One of KenLM's hash tables. An entry begins with its 64-bit key, or with 0 if it is empty. The
 * search starts at the key modulo the number of buckets, and goes on linearly.
 */
final class ProbingTable {
  private final MappedFile file;
  private final long base;
  private final long end;
  private final long buckets;
  private final long reciprocal;
  private final int entryBytes;

  ProbingTable(Layout layout, long entries, float multiplier, int entryBytes) {
    this.entryBytes = entryBytes;
    file = layout.file();
    // The product is rounded to a float, as it was when the file was laid out.
    buckets = Math.max(entries + 1, (long) (multiplier * (float) entries));
    reciprocal = Long.divideUnsigned(-1L, buckets);
    base = layout.take(buckets * entryBytes, "a hash table");
    end = layout.position();
  }

  /** The offset of the value that follows {@code key}, or -1. */
  long find(long key) {
    long start = base + bucket(key) * entryBytes;
    long at = start;
    do {
      long found = file.getLong(at);
      if (found == key) {
        return at + Long.BYTES;
      } else if (found == 0) {
        return -1;
      }
      at += entryBytes;
      at = at == end ? base : at;
    } while (at != start);
    throw Layout.corrupt(file, base, "a hash table has no empty entry");
  }

  /** Reads where the search for {@code key} will start. */
  long touch(long key) {
    return file.getLong(base + bucket(key) * entryBytes);
  }

  /** The unsigned remainder by Barrett's reduction, which spares a division on each probe. */
  private long bucket(long key) {
    long quotient =
        Math.multiplyHigh(key, reciprocal) + (key >> 63 & reciprocal) + (reciprocal >> 63 & key);
    long remainder = key - quotient * buckets;
    return remainder >= buckets ? remainder - buckets : remainder;
  }
}
