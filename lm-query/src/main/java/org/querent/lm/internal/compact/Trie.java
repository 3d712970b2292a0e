package org.querent.lm.internal.compact;

import static org.querent.lm.internal.compact.Blocks.ABSENT;
import static org.querent.lm.internal.compact.Blocks.CLASS_BITS;
import static org.querent.lm.internal.compact.Blocks.CLASS_MASK;
import static org.querent.lm.internal.compact.Blocks.CLASS_WIDTH_BITS;
import static org.querent.lm.internal.compact.Blocks.DISTANCE_WIDTH_BITS;
import static org.querent.lm.internal.compact.Blocks.MAX_FIELD_BITS;
import static org.querent.lm.internal.compact.Blocks.START;
import static org.querent.lm.internal.compact.Blocks.UNIGRAM_BYTES;
import static org.querent.lm.internal.compact.Blocks.WIDTHS_BITS;
import static org.querent.lm.internal.compact.Blocks.mask;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LmState;
import org.querent.lm.internal.StoredModel;

/**
 * Reads the fields of the blocks, and answers queries. A <em>level</em> is a context's length less
 * one. In a damaged file any method may throw {@link IndexOutOfBoundsException}.
 */
final class Trie {
  private final MappedFile file;

  /** The whole file where one buffer can hold it, which saves a step in each load. */
  private final @Nullable ByteBuffer whole;

  private final long unigramsAt;
  private final int levels;
  private final boolean filledPrefixes;
  private final int keyBits;
  private final int probabilityBits;
  private final int backoffBits;
  private final int probabilityCodes;
  private final int backoffCodes;
  private final int[] probabilityTables;
  private final int[] backoffTables;
  private final int unknownProbability;

  Trie(MappedFile file, Header header) {
    this.file = file;
    whole = file.size() <= Integer.MAX_VALUE ? file.windows().get(0) : null;
    unigramsAt = header.unigramsAt();
    levels = header.order() - 1;
    filledPrefixes = header.filledPrefixes();
    keyBits = Blocks.width(header.words());
    probabilityCodes = header.probabilityCodes();
    backoffCodes = header.backoffCodes();
    probabilityBits = Header.valueBits(probabilityCodes);
    backoffBits = Header.valueBits(backoffCodes);
    probabilityTables = ints(file, header.probabilityTablesAt(), levels * probabilityCodes);
    backoffTables = ints(file, header.backoffTablesAt(), levels * backoffCodes);
    int unknown = unigramProbability(header.unknown());
    unknownProbability =
        unknown == ABSENT ? Float.floatToRawIntBits(StoredModel.UNKNOWN_FLOOR) : unknown;
  }

  /**
   * Whether a word is in a block cannot be predicted, and is known only after a cache miss. So
   * masks select the results in place of branches, and the processor overlaps the misses of all
   * levels and of the following query.
   */
  float score(LmState in, int word, LmState out) {
    long hash = Blocks.hash(word);
    long next = unigramLink(word);
    int probability = unigramProbability(word);
    if (probability == ABSENT) {
      probability = unknownProbability;
    }
    int matched = -1;
    for (int level = 0; level < levels; level++) {
      long link = in.get(level);
      out.set(level, next);
      long head = head(link, level);
      long entry = entry(link, level, head, slot(link, hash));
      long fields = bits(entry);
      long hit = ((key(fields) ^ (word + 1)) - 1) >> 63;
      if (level + 1 < levels) {
        next = child(link, head, entry, fields) & hit;
      }
      int value = probability(level, head, entry);
      int use = filledPrefixes && value == ABSENT ? 0 : (int) hit;
      int backedOff =
          Float.floatToRawIntBits(
              Float.intBitsToFloat(probability) + Float.intBitsToFloat(backoff(level, head)));
      probability = backedOff ^ ((backedOff ^ value) & use);
      matched ^= (matched ^ level) & use;
    }
    out.setMatchedLength(matched + 2);
    return Float.intBitsToFloat(probability);
  }

  long unigramLink(int word) {
    return load(unigramsAt + (long) word * UNIGRAM_BYTES);
  }

  /** Float bits, or {@link Blocks#ABSENT}. */
  int unigramProbability(int word) {
    return (int) load(unigramsAt + (long) word * UNIGRAM_BYTES + Long.BYTES);
  }

  /** The fields before the slots. The widths read as 0 at the last level, which has none. */
  long head(long link, int level) {
    return load(offset(link)) & mask(headBits(level));
  }

  /** The float bits of a block's back-off weight. */
  int backoff(int level, long head) {
    int code = (int) (head & mask(backoffBits));
    return backoffCodes == 0 ? code : backoffTables[level * backoffCodes + code];
  }

  /** The bit offset in the file of a slot's entry. */
  long entry(long link, int level, long head, int slot) {
    int entryBits = keyBits + classBits(head) + distanceBits(head) + probabilityBits;
    return offset(link) * Byte.SIZE + headBits(level) + (long) slot * entryBits;
  }

  /** At least {@link Blocks#MAX_FIELD_BITS} bits from a bit offset. */
  long bits(long at) {
    return load(at >>> 3) >>> (at & 7);
  }

  /** The word id plus one, from the first bits of an entry. */
  long key(long fields) {
    return fields & mask(keyBits);
  }

  /** The link to the block of an entry's n-gram, or 0. */
  long child(long link, long head, long entry, long fields) {
    int classBits = classBits(head);
    int distanceBits = distanceBits(head);
    long rest =
        keyBits + classBits + distanceBits <= MAX_FIELD_BITS
            ? fields >>> keyBits
            : bits(entry + keyBits);
    long distance = (rest >>> classBits) & mask(distanceBits);
    long child = (((link >>> CLASS_BITS) - distance) << CLASS_BITS) | (rest & mask(classBits));
    return child & (-distance >> 63);
  }

  /** The float bits of an entry's probability, or {@link Blocks#ABSENT}. */
  int probability(int level, long head, long entry) {
    long at = entry + keyBits + classBits(head) + distanceBits(head);
    int code = (int) (bits(at) & mask(probabilityBits));
    return probabilityCodes == 0 ? code : probabilityTables[level * probabilityCodes + code];
  }

  private int slot(long link, long hash) {
    int sizeClass = (int) link & CLASS_MASK;
    // A block of one slot has no pilot, and whichever byte is read in its place gives slot 0.
    int pilot = (int) load(offset(link) - 1 - Blocks.bucket(hash, Blocks.pilots(sizeClass))) & 0xff;
    return Blocks.slot(hash, pilot, Blocks.slots(sizeClass));
  }

  private int headBits(int level) {
    return level + 1 < levels ? backoffBits + WIDTHS_BITS : backoffBits;
  }

  private int distanceBits(long head) {
    return (int) ((head >>> backoffBits) & mask(DISTANCE_WIDTH_BITS));
  }

  private int classBits(long head) {
    return (int) ((head >>> backoffBits >>> DISTANCE_WIDTH_BITS) & mask(CLASS_WIDTH_BITS));
  }

  private static long offset(long link) {
    return START + (link >>> CLASS_BITS);
  }

  private long load(long at) {
    return whole != null ? whole.getLong((int) at) : file.getLong(at);
  }

  private static int[] ints(MappedFile file, long at, int count) {
    int[] values = new int[count];
    file.slice(at, count * Integer.BYTES).asIntBuffer().get(values);
    return values;
  }
}
