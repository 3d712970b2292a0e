package org.querent.lm.internal.compact;

import static org.querent.lm.internal.compact.Blocks.GUEST;
import static org.querent.lm.internal.compact.Blocks.UNIGRAM_BYTES;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LmState;

/**
 * {@link Trie#score} for the usual exact model: floats, so that all fields are whole bytes, of
 * order 3 to 5, in a file that one buffer holds. While a query waits for memory, the processor runs
 * ahead by only some two hundred instructions. So each one saved here lets more of the next query's
 * loads start in that time, and is worth several times what it takes to run.
 */
final class FloatQuery {
  private static final int MISSING = -1;

  /** Entries are known by their tags, which follow a block's back-off weight and a probability. */
  private static final int TAG_AT = 2 * Float.BYTES;

  /** The file without its start, so that a block's offset is the index of its first tag. */
  private final ByteBuffer bytes;

  private final Keys keys;
  private final int unigramsAt;
  private final int unknown;
  private final int tagBytes;
  private final int fixedBytes;
  private final int tagMask;
  private final int homeShift;

  private FloatQuery(Trie trie, MappedFile file, Header header) {
    unknown = trie.unknownProbability();
    int start = Blocks.START + TAG_AT;
    bytes = file.slice(start, (int) file.size() - start);
    keys = new Keys(header.words());
    unigramsAt = (int) header.unigramsAt() - start;
    tagBytes = Blocks.tagBits(keys, true) / Byte.SIZE;
    fixedBytes = Float.BYTES + tagBytes;
    tagMask = keys.tagMask();
    homeShift = Integer.bitCount(tagMask);
  }

  /** Null for a model of another kind. */
  static @Nullable FloatQuery of(Trie trie, MappedFile file, Header header) {
    boolean floats = header.probabilityCodes() == 0 && header.backoffCodes() == 0;
    boolean usual = header.order() >= 3 && header.order() <= 5 && file.size() <= Integer.MAX_VALUE;
    return floats && usual ? new FloatQuery(trie, file, header) : null;
  }

  /** The levels are written out, since the compiler makes much slower code of a loop. */
  float score(LmState in, int word, LmState out) {
    int unigram = unigramsAt + word * UNIGRAM_BYTES;
    int probability = bytes.getInt(unigram + Long.BYTES);
    float sum = Float.intBitsToFloat(probability == Blocks.ABSENT ? unknown : probability);
    long key = 4L * keys.of(word);
    long link = in.get(0);
    out.set(0, bytes.getLong(unigram));
    out.setMatchedLength(1);
    long next = 0;
    if (link != 0) {
      int entry = find(link, key);
      if (entry == MISSING) {
        sum += backoff(link);
      } else {
        sum = match(link, entry, 2, sum, out);
        next = child(link, entry);
      }
    }
    link = in.get(1);
    out.set(1, next);
    if (in.size() > 2) {
      next = 0;
      if (link != 0) {
        int entry = find(link, key);
        if (entry == MISSING) {
          sum += backoff(link);
        } else {
          sum = match(link, entry, 3, sum, out);
          next = child(link, entry);
        }
      }
      link = in.get(2);
      out.set(2, next);
      if (in.size() > 3) {
        next = 0;
        if (link != 0) {
          int entry = find(link, key);
          if (entry == MISSING) {
            sum += backoff(link);
          } else {
            sum = match(link, entry, 4, sum, out);
            next = child(link, entry);
          }
        }
        link = in.get(3);
        out.set(3, next);
      }
    }
    if (link != 0) {
      int entry = find(link, key);
      if (entry == MISSING) {
        sum += backoff(link);
      } else {
        sum = match(link, entry, in.size() + 1, sum, out);
      }
    }
    return sum;
  }

  /**
   * The score after a level that has an entry for the word, which may be there only as a context.
   */
  private float match(long link, int entry, int length, float sum, LmState out) {
    int probability = bytes.getInt(entry - Float.BYTES);
    if (probability == Blocks.ABSENT) {
      return sum + backoff(link);
    }
    out.setMatchedLength(length);
    return Float.intBitsToFloat(probability);
  }

  /** The entry of a key, which is given times four to line up with a tag, or MISSING. */
  private int find(long link, long key) {
    long product = key * Blocks.slots(link);
    int entry = entry(link, (int) (product >>> homeShift));
    int tag = bytes.getInt(entry);
    int stepMask = Blocks.stepMask(link);
    if (((tag ^ (int) product) & tagMask & ~stepMask) == 0) {
      return entry;
    }
    return (tag & stepMask) == 0 ? MISSING : follow(link, product, tag);
  }

  /** Goes on from a home that holds another key, and has a step. */
  private int follow(long link, long product, int homeTag) {
    if ((homeTag & GUEST) != 0) {
      return MISSING;
    }
    int stepMask = Blocks.stepMask(link);
    int slot = (int) (product >>> homeShift);
    int tag = homeTag;
    int previous = -1;
    do {
      slot ^= (tag & stepMask) >>> 1;
      int entry = entry(link, slot);
      tag = bytes.getInt(entry) & tagMask;
      if (((tag ^ (int) product) & tagMask & ~stepMask) == GUEST) {
        return entry;
      }
      previous = Blocks.ascend(previous, tag);
    } while ((tag & stepMask) != 0);
    return MISSING;
  }

  private int entry(long link, int slot) {
    return Blocks.shortOffset(link) + slot * (fixedBytes + (Blocks.childBits(link) >>> 3));
  }

  private float backoff(long link) {
    return bytes.getFloat(Blocks.shortOffset(link) - TAG_AT);
  }

  private long child(long link, int entry) {
    long field = bytes.getLong(entry + tagBytes) & Blocks.mask((int) link);
    return field == 0 ? 0 : link - field;
  }
}
