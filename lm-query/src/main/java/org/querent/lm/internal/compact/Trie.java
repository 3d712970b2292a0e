package org.querent.lm.internal.compact;

import static org.querent.lm.internal.compact.Blocks.ABSENT;
import static org.querent.lm.internal.compact.Blocks.GUEST;
import static org.querent.lm.internal.compact.Blocks.START;
import static org.querent.lm.internal.compact.Blocks.UNIGRAM_BYTES;
import static org.querent.lm.internal.compact.Blocks.mask;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LmState;
import org.querent.lm.internal.StoredModel;

/**
 * Reads the fields of the blocks, and answers queries. A <em>level</em> is a context's length less
 * one. In a damaged file any method may throw {@link IndexOutOfBoundsException}.
 */
final class Trie {
  private static final long MISSING = -1;

  private final MappedFile file;

  /** The whole file where one buffer can hold it, which saves a step in each load. */
  private final @Nullable ByteBuffer whole;

  private final long unigramsAt;
  private final int levels;
  private final Keys keys;
  private final int probabilityBits;

  /** The bits of an entry before its child. */
  private final int fixedBits;

  /** The bit offset of the first entry of a block at offset 0. */
  private final long entriesAt;

  private final ChildCoding[] codings;
  private final int probabilityMask;
  private final int backoffMask;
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
    keys = new Keys(header.words());
    probabilityCodes = header.probabilityCodes();
    backoffCodes = header.backoffCodes();
    boolean floats = probabilityCodes == 0;
    probabilityBits = Header.valueBits(probabilityCodes);
    fixedBits = probabilityBits + Blocks.tagBits(keys, floats);
    entriesAt = (long) START * Byte.SIZE + Header.valueBits(backoffCodes);
    codings = new ChildCoding[levels];
    Arrays.setAll(codings, level -> ChildCoding.of(floats, level, header.order()));
    probabilityMask = (int) mask(probabilityBits);
    backoffMask = (int) mask(Header.valueBits(backoffCodes));
    probabilityTables = ints(file, header.probabilityTablesAt(), levels * probabilityCodes);
    backoffTables = ints(file, header.backoffTablesAt(), levels * backoffCodes);
    int unknown = unigramProbability(header.unknown());
    unknownProbability =
        unknown == ABSENT ? Float.floatToRawIntBits(StoredModel.UNKNOWN_FLOOR) : unknown;
  }

  float score(LmState in, int word, LmState out) {
    int key = keys.of(word);
    // Java has no prefetch, and the compiler drops a load whose value goes nowhere.
    out.setMatchedLength(touch(in, 0, key) + touch(in, 1, key) + touch(in, 2, key));
    long next = unigramLink(word);
    int unigram = unigramProbability(word);
    // Adding from the shortest context up rounds as KenLM does.
    float sum = Float.intBitsToFloat(unigram == ABSENT ? unknownProbability : unigram);
    int matched = 1;
    int level = 0;
    do {
      long link = in.get(level);
      out.set(level, next);
      next = 0;
      if (link == 0) {
        continue;
      }
      long entry = find(link, key);
      if (entry != MISSING) {
        int probability = probability(level, entry);
        next = child(level, link, entry);
        if (probability != ABSENT) {
          sum = Float.intBitsToFloat(probability);
          matched = level + 2;
          continue;
        }
      }
      sum += Float.intBitsToFloat(backoff(level, link));
    } while (++level != in.size());
    out.setMatchedLength(matched);
    return sum;
  }

  /** Starts a level's cache miss, so that it overlaps with those of the levels below. */
  private int touch(LmState in, int level, int key) {
    long link = level < in.size() ? in.get(level) : 0;
    return link == 0 ? 0 : (int) load(home(link, key) >>> 3);
  }

  private long home(long link, int key) {
    return entry(link, keys.home(key, Blocks.slots(link)));
  }

  /** The bit offset of the entry of {@code key} in a block, or MISSING. */
  private long find(long link, int key) {
    long home = home(link, key);
    int tag = tag(home);
    if (keys.matches(tag, key, link)) {
      return home;
    }
    return (tag & Blocks.stepMask(link)) == 0 ? MISSING : follow(link, key, tag);
  }

  /** Goes on from a home that holds another key, and has a step. */
  private long follow(long link, int key, int homeTag) {
    if ((homeTag & GUEST) != 0) {
      return MISSING;
    }
    int slot = keys.home(key, Blocks.slots(link));
    int tag = homeTag;
    int previous = -1;
    do {
      slot ^= (tag & Blocks.stepMask(link)) >>> 1;
      long entry = entry(link, slot);
      tag = tag(entry);
      if (keys.matches(tag ^ GUEST, key, link)) {
        return entry;
      }
      previous = Blocks.ascend(previous, tag & keys.tagMask());
    } while ((tag & Blocks.stepMask(link)) != 0);
    return MISSING;
  }

  /** Passes on each entry of a block as its word above its slot. */
  void forEachEntry(long link, LongConsumer action) {
    int slots = Blocks.slots(link);
    int entries = 0;
    for (int home = 0; home < slots; home++) {
      int slot = home;
      for (boolean more = (tag(entry(link, home)) & GUEST) == 0; more; ) {
        // A damaged chain may loop, in a block that claims any size.
        Objects.checkIndex(entries++, 1 << keys.bits());
        int tag = tag(entry(link, slot));
        action.accept(((long) keys.word(keys.at(home, tag, link)) << 32) | slot);
        int step = (tag & Blocks.stepMask(link)) >>> 1;
        slot ^= step;
        more = step != 0;
      }
    }
  }

  long unigramLink(int word) {
    return load(unigramsAt + (long) word * UNIGRAM_BYTES);
  }

  /** Float bits, or {@link Blocks#ABSENT}. */
  int unigramProbability(int word) {
    return (int) load(unigramsAt + (long) word * UNIGRAM_BYTES + Long.BYTES);
  }

  /** The float bits that stand in for a unigram that is {@link Blocks#ABSENT}. */
  int unknownProbability() {
    return unknownProbability;
  }

  /** The float bits of a block's back-off weight. */
  int backoff(int level, long link) {
    int code = (int) load(START + Blocks.offset(link));
    return backoffCodes == 0 ? code : backoffTables[level * backoffCodes + (code & backoffMask)];
  }

  /** The bit offset in the file of a slot's entry. */
  long entry(long link, int slot) {
    long entryBits = (long) fixedBits + Blocks.childBits(link);
    return entriesAt + Blocks.offset(link) * Byte.SIZE + slot * entryBits;
  }

  /** The float bits of an entry's probability, or {@link Blocks#ABSENT}. */
  int probability(int level, long entry) {
    int code = (int) bits(entry);
    return probabilityCodes == 0
        ? code
        : probabilityTables[level * probabilityCodes + (code & probabilityMask)];
  }

  /** The link to the block of an entry's n-gram, or 0. */
  long child(int level, long link, long entry) {
    int width = Blocks.childBits(link);
    return width == 0 ? 0 : codings[level].decode(link, bits(entry + fixedBits) & mask(width));
  }

  /** An entry's tag, below whatever follows it. */
  private int tag(long entry) {
    return (int) (bits(entry) >>> probabilityBits);
  }

  /** At least 57 bits from a bit offset, and 64 from the start of a byte. */
  private long bits(long at) {
    return load(at >>> 3) >>> (at & 7);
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
