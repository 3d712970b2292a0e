package org.querent.lm.internal.compact;

import static org.querent.lm.internal.compact.Blocks.ABSENT;
import static org.querent.lm.internal.compact.Blocks.START;
import static org.querent.lm.internal.compact.Blocks.UNIGRAM_BYTES;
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
  /** The bytes around its home that most lookups stay within: at most two cache lines. */
  private static final int BYTES_BEFORE = 16;

  private static final int BYTES_AFTER = 32;

  private final MappedFile file;

  /** The whole file where one buffer can hold it, which saves a step in each load. */
  private final @Nullable ByteBuffer whole;

  private final long unigramsAt;
  private final int levels;
  private final int sentenceStart;
  private final int sentenceEnd;
  private final Keys keys;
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
    sentenceStart = header.sentenceStart();
    sentenceEnd = header.sentenceEnd();
    keys = new Keys(header.words());
    keyBits = keys.bits();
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

  float score(LmState in, int word, LmState out) {
    int key = keys.of(word);

    // Java has no prefetch, and the compiler drops a load whose value goes nowhere.
    out.setMatchedLength(touch(in, key));
    long next = unigramLink(word);
    int unigram = unigramProbability(word);
    float probability = Float.intBitsToFloat(unigram == ABSENT ? unknownProbability : unigram);
    int matched = 1;
    for (int level = 0; level < levels; level++) {
      long link = in.get(level);
      out.set(level, next);
      next = 0;
      if (link == 0) {
        continue;
      }
      long entry = find(link, key);
      if (entry >= 0) {
        next = child(level, link, entry);
        int value = probability(level, entry);
        if (value != ABSENT) {
          probability = Float.intBitsToFloat(value);
          matched = level + 2;
          continue;
        }
      }
      probability += Float.intBitsToFloat(backoff(level, link));
    }
    out.setMatchedLength(matched);
    return probability;
  }

  /**
   * Starts the cache misses of three levels at a time. Left to the lookups they would come one
   * after another, because the processor cannot guess the branches in between.
   */
  private int touch(LmState in, int key) {
    int sum = 0;
    int level = 0;
    do {
      long first = in.get(level);
      long second = level + 1 < levels ? in.get(level + 1) : 0;
      long third = level + 2 < levels ? in.get(level + 2) : 0;
      long a = home(first, key);
      long b = home(second, key);
      long c = home(third, key);
      // This test has all addresses computed first, so that the loads follow each other closely.
      if ((a | b | c) < 0) {
        break;
      }
      sum += touch(b) + touch(c) + touch(a);
      sum += loadByte(start(second)) + loadByte(start(third)) + loadByte(start(first));
      level += 3;
    } while (level < levels && in.get(level) != 0);
    return sum;
  }

  private int touch(long home) {
    return loadByte(home - BYTES_BEFORE) + loadByte(home + BYTES_AFTER);
  }

  /** The byte offset at which a lookup starts. */
  private long home(long link, int key) {
    return entry(link, keys.home(key, Blocks.slots(link))) >>> 3;
  }

  /**
   * Scores a run of words level by level. The blocks of one level are all known once the level
   * below is done, so their cache misses overlap as well.
   */
  void scoreText(LmState state, int[] words, int from, int to, float[] scores, int[] lengths) {
    int count = to - from;
    // Before each word, and after the last, the link to its context at the current level.
    long[] links = new long[count + 1];
    long[] homes = new long[count];
    for (int i = 0; i < count; i++) {
      int unigram = unigramProbability(words[from + i]);
      scores[from + i] = Float.intBitsToFloat(unigram == ABSENT ? unknownProbability : unigram);
      lengths[from + i] = 1;
      links[i + 1] = unigramLink(words[from + i] == sentenceEnd ? sentenceStart : words[from + i]);
    }
    for (int level = 0; level < levels; level++) {
      links[0] = state.get(level);
      state.set(level, links[count]);
      for (int i = 0; i < count; i++) {
        homes[i] = home(links[i], keys.of(words[from + i]));
      }
      // The shorter this loop, the more of its loads the processor has in flight.
      int touched = 0;
      for (int i = 0; i < count; i++) {
        touched += touch(homes[i]) + loadByte(start(links[i]));
      }
      state.setMatchedLength(touched);
      for (int i = count - 1; i >= 0; i--) {
        int word = words[from + i];
        long next = links[i] == 0 ? 0 : step(level, links[i], word, scores, lengths, from + i);
        links[i + 1] = word == sentenceEnd ? 0 : next;
      }
    }
    state.setMatchedLength(lengths[to - 1]);
  }

  /** Takes one word of a run through one level, and returns its link at the next. */
  private long step(int level, long link, int word, float[] scores, int[] lengths, int at) {
    long entry = find(link, keys.of(word));
    int value = entry < 0 ? ABSENT : probability(level, entry);
    if (value == ABSENT) {
      scores[at] += Float.intBitsToFloat(backoff(level, link));
    } else {
      scores[at] = Float.intBitsToFloat(value);
      lengths[at] = level + 2;
    }
    return entry < 0 ? 0 : child(level, link, entry);
  }

  /** The bit offset of the entry of {@code key} in a block, or -1. */
  private long find(long link, int key) {
    int slots = Blocks.slots(link);
    long entryBits = entryBits(link);
    long first = entry(link, 0);
    long entry = first + keys.home(key, slots) * entryBits;
    int found = key(entry);
    // The bounds are offsets and not slots, or the compiler would unroll loops that rarely repeat.
    if (found < key) {
      for (long last = first + (slots - 1) * entryBits; found < key && entry < last; ) {
        entry += entryBits;
        found = key(entry);
      }
    } else {
      while (found > key && entry > first) {
        entry -= entryBits;
        found = key(entry);
      }
    }
    return found == key ? entry : -1;
  }

  long unigramLink(int word) {
    return load(unigramsAt + (long) word * UNIGRAM_BYTES);
  }

  /** Float bits, or {@link Blocks#ABSENT}. */
  int unigramProbability(int word) {
    return (int) load(unigramsAt + (long) word * UNIGRAM_BYTES + Long.BYTES);
  }

  /** The float bits of a block's back-off weight. */
  int backoff(int level, long link) {
    int code = (int) (load(start(link)) & mask(backoffBits));
    return backoffCodes == 0 ? code : backoffTables[level * backoffCodes + code];
  }

  /** The bit offset in the file of a slot's entry. */
  long entry(long link, int slot) {
    return start(link) * Byte.SIZE + backoffBits + (long) slot * entryBits(link);
  }

  int word(long entry) {
    return keys.word(key(entry));
  }

  /** The float bits of an entry's probability, or {@link Blocks#ABSENT}. */
  int probability(int level, long entry) {
    int code = (int) field(entry + keyBits, probabilityBits);
    return probabilityCodes == 0 ? code : probabilityTables[level * probabilityCodes + code];
  }

  /** The link to the block of an entry's n-gram, or 0. */
  long child(int level, long link, long entry) {
    int distanceBits = Blocks.distanceBits(link);
    if (distanceBits == 0) {
      return 0;
    }
    long at = entry + keyBits + probabilityBits;
    long distance = field(at, distanceBits);
    long shape = field(at + distanceBits, Blocks.shapeBits(link));
    long child = Blocks.link(Blocks.offset(link) - distance, shape, level + 2 == levels);
    return distance == 0 ? 0 : child;
  }

  private int key(long entry) {
    return (int) field(entry, keyBits);
  }

  private int entryBits(long link) {
    return keyBits + probabilityBits + Blocks.distanceBits(link) + Blocks.shapeBits(link);
  }

  private static long start(long link) {
    return START + Blocks.offset(link);
  }

  /** Up to 57 bits at a bit offset. */
  private long field(long at, int width) {
    return (load(at >>> 3) >>> (at & 7)) & mask(width);
  }

  private byte loadByte(long at) {
    return whole != null ? whole.get((int) at) : file.getByte(at);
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
