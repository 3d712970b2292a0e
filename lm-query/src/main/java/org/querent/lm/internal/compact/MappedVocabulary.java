package org.querent.lm.internal.compact;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.querent.io.QuerentException;
import org.querent.io.internal.BinaryOutput;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.MappedFile;
import org.querent.lm.Vocabulary;

/**
 * The words of a model, looked up in the mapping.
 *
 * <pre>
 * int32 x (n + n/2 + 1)  a hash table with linear probing: id + 1, or 0 where empty
 * int64 x (n + 1)        where each word starts in the text, and where the text ends
 * the text               UTF-8
 * </pre>
 */
public final class MappedVocabulary implements Vocabulary {
  /** Keeps the hash table within one array while it is built. */
  public static final int MAX_WORDS = 1 << 30;

  private final MappedFile file;
  private final Header header;
  private final long tableAt;
  private final long startsAt;
  private final long textAt;
  private final long slots;

  MappedVocabulary(MappedFile file, Header header) {
    this.file = file;
    this.header = header;
    slots = slots(header.words());
    tableAt = header.vocabularyAt();
    startsAt = tableAt + slots * Integer.BYTES;
    textAt = tableAt + indexBytes(header.words());
  }

  /** Writes the stored form of {@code words}. */
  public static void write(List<String> words, BinaryOutput out) throws IOException {
    int[] table = new int[(int) slots(words.size())];
    for (int id = 0; id < words.size(); id++) {
      int slot = (int) home(utf8(words.get(id)), table.length);
      while (table[slot] != 0) {
        slot = (slot + 1) % table.length;
      }
      table[slot] = id + 1;
    }
    for (int entry : table) {
      out.writeInt(entry);
    }
    long start = 0;
    out.writeLong(start);
    for (String word : words) {
      start += utf8(word).length;
      out.writeLong(start);
    }
    for (String word : words) {
      out.write(utf8(word));
    }
  }

  /** The bytes before the text. */
  static long indexBytes(int words) {
    return slots(words) * Integer.BYTES + (words + 1L) * Long.BYTES;
  }

  @Override
  public int size() {
    return header.words();
  }

  @Override
  public int id(String word) {
    byte[] bytes = utf8(word);
    long slot = home(bytes, slots);
    for (long probes = 0; probes < slots; probes++) {
      int id = file.getInt(tableAt + slot * Integer.BYTES) - 1;
      if (id == -1) {
        return unknown();
      }
      if (id < 0 || id >= size()) {
        break;
      }
      if (spells(id, bytes)) {
        return id;
      }
      slot = slot + 1 == slots ? 0 : slot + 1;
    }
    throw damaged(tableAt + slot * Integer.BYTES);
  }

  @Override
  public String word(int id) {
    byte[] bytes = new byte[length(Objects.checkIndex(id, size()))];
    file.slice(textAt + start(id), bytes.length).get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  @Override
  public int unknown() {
    return header.unknown();
  }

  @Override
  public int sentenceStart() {
    return header.sentenceStart();
  }

  @Override
  public int sentenceEnd() {
    return header.sentenceEnd();
  }

  private boolean spells(int id, byte[] bytes) {
    if (length(id) != bytes.length) {
      return false;
    }
    long at = textAt + start(id);
    for (int i = 0; i < bytes.length; i++) {
      if (file.getByte(at + i) != bytes[i]) {
        return false;
      }
    }
    return true;
  }

  private long start(int id) {
    return file.getLong(startsAt + (long) id * Long.BYTES);
  }

  private int length(int id) {
    long start = start(id);
    long end = start(id + 1);
    if (start < 0
        || end < start
        || end > file.size() - textAt
        || end - start > LineReader.MAX_LINE_BYTES) {
      throw damaged(startsAt + (long) id * Long.BYTES);
    }
    return (int) (end - start);
  }

  private QuerentException damaged(long at) {
    return new QuerentException(file.path(), "byte " + at, "the vocabulary is damaged");
  }

  private static long slots(int words) {
    return words + words / 2L + 1;
  }

  /** FNV-1a, whose high bits one more multiplication mixes. */
  private static long home(byte[] word, long slots) {
    long hash = 0xcbf29ce484222325L;
    for (byte b : word) {
      hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
    }
    return (((hash * 0x9e3779b97f4a7c15L) >>> 32) * slots) >>> 32;
  }

  private static byte[] utf8(String word) {
    return word.getBytes(StandardCharsets.UTF_8);
  }
}
