package org.querent.lm.internal.foreign;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.MappedFile;
import org.querent.lm.Vocabulary;

/**
 * The words of a KenLM binary. Ids are found in the file by a word's hash, so a file that was built
 * without the spellings serves for everything but listing them. {@code <unk>} is 0.
 */
final class KenLmVocabulary implements Vocabulary {
  /** The section that maps hashes to ids, in which a missing hash has the id 0. */
  record Index(int size, LongToIntFunction ids) {
    /** A version, the number of ids (32 bits each), and a table of hashes with their ids. */
    static Index probing(Layout layout, KenLmHeader header) {
      KenLmHeader.checkVersion(layout, layout.takeInt("the vocabulary"), 0, "vocabulary");
      long size =
          layout.inRange(layout.takeInt("the vocabulary"), 1, header.count(1) + 1, "a word count");
      ProbingTable table = new ProbingTable(layout, header.count(1), header.multiplier(), 12);
      return new Index(
          (int) size,
          hash -> {
            long at = table.find(hash);
            int id = at < 0 ? 0 : layout.file().getInt(at);
            if (id < 0 || id >= size) {
              throw Layout.corrupt(layout.file(), at, "there is no word " + id);
            }
            return id;
          });
    }

    /** The number of hashes, and the hashes in ascending order; the first has the id 1. */
    static Index sorted(Layout layout, KenLmHeader header) {
      long hashes =
          layout.inRange(layout.takeLong("the vocabulary"), 0, header.count(1) - 1, "a word count");
      long base = layout.take(header.count(1) * Long.BYTES, "the vocabulary");
      return new Index((int) hashes + 1, hash -> search(layout.file(), base, hashes, hash) + 1);
    }

    private static int search(MappedFile file, long base, long size, long hash) {
      for (long low = 0, high = size; low < high; ) {
        long middle = (low + high) >>> 1;
        int sign = Long.compareUnsigned(file.getLong(base + middle * Long.BYTES), hash);
        if (sign == 0) {
          return (int) middle;
        } else if (sign < 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return -1;
    }
  }

  private static final long MURMUR = 0xc6a4a7935bd1e995L;

  private final MappedFile file;
  private final Index index;
  private final @Nullable List<String> words;
  private final int sentenceStart;
  private final int sentenceEnd;

  /** Takes the rest of the file, after the n-grams. */
  KenLmVocabulary(Layout layout, KenLmHeader header, Index index) {
    this.index = index;
    file = layout.file();
    long start = layout.position();
    if (header.hasWords() && !layout.takeText(6, "the words").equals("<unk>\0")) {
      throw Layout.corrupt(file, start, "the words are not where the counts put them");
    }
    words = header.hasWords() ? new WordList(file, start, file.size(), index.size()) : null;
    sentenceStart = id("<s>");
    sentenceEnd = id("</s>");
    if (words != null && sentenceEnd != 0 && !words.get(sentenceEnd).equals("</s>")) {
      throw Layout.corrupt(file, start, "the words do not match their hashes");
    }
  }

  /** The words by id. */
  List<String> words() {
    if (words == null) {
      throw new QuerentException(
          file.path(),
          "this KenLM binary was built without its words (build_binary -v), so it can score text"
              + " but cannot list them; use the model's ARPA file");
    }
    return words;
  }

  @Override
  public int size() {
    return index.size();
  }

  @Override
  public int id(String word) {
    return index.ids().applyAsInt(hash(word.getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public String word(int id) {
    return id == 0 ? "<unk>" : words().get(id);
  }

  @Override
  public int unknown() {
    return 0;
  }

  @Override
  public int sentenceStart() {
    return sentenceStart;
  }

  @Override
  public int sentenceEnd() {
    return sentenceEnd;
  }

  /** MurmurHash64A with the seed 0. */
  private static long hash(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long hash = bytes.length * MURMUR;
    while (in.remaining() >= Long.BYTES) {
      hash = (hash ^ fold(in.getLong() * MURMUR) * MURMUR) * MURMUR;
    }
    if (in.hasRemaining()) {
      for (int shift = 0; in.hasRemaining(); shift += Byte.SIZE) {
        hash ^= (in.get() & 0xffL) << shift;
      }
      hash *= MURMUR;
    }
    return fold(fold(hash) * MURMUR);
  }

  private static long fold(long value) {
    return value ^ value >>> 47;
  }
}
