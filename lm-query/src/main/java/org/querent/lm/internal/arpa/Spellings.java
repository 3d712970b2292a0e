package org.querent.lm.internal.arpa;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.querent.io.Progress;

/**
 * The word of each unigram line. Toolkits take words as bytes, so a model may be in Latin-1, or
 * hold a few broken words among millions. Those are read as Latin-1, and words that differ in their
 * bytes stay different.
 */
final class Spellings {
  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private final List<String> words = new ArrayList<>();

  /** The words that are not UTF-8, a character for each byte, by their index. */
  private final Map<Integer, String> foreign = new LinkedHashMap<>();

  private long firstForeignLine;

  /** Appends the word {@code text[from, to)}, and returns its index. */
  int add(byte[] text, int from, int to, long line) {
    try {
      words.add(utf8.decode(ByteBuffer.wrap(text, from, to - from)).toString());
    } catch (CharacterCodingException e) {
      firstForeignLine = foreign.isEmpty() ? line : firstForeignLine;
      foreign.put(words.size(), new String(text, from, to - from, ISO_8859_1));
      words.add("");
    }
    return words.size() - 1;
  }

  /** The words by index, once all are added. */
  List<String> finish(String name, Progress progress) {
    if (!foreign.isEmpty()) {
      Set<String> taken = new HashSet<>(words);
      foreign.forEach(
          (index, word) -> words.set(index, taken.contains(word) ? escape(word) : word));
      progress.warn(
          name
              + ": line "
              + firstForeignLine
              + ": words that are not UTF-8 ("
              + foreign.size()
              + " in all) are read as Latin-1; for another encoding, convert the file with iconv");
    }
    return words;
  }

  /** Lets {@code table} find the words that are not UTF-8 by their bytes in the file. */
  void addForeignTo(WordTable table) {
    foreign.forEach(
        (index, word) -> table.add(word.getBytes(ISO_8859_1), table.find(words.get(index))));
  }

  /** How many spellings {@link #addForeignTo} adds at most. */
  int foreignCount() {
    return foreign.size();
  }

  private static String escape(String bytes) {
    StringBuilder text = new StringBuilder();
    bytes
        .chars()
        .forEach(
            b -> text.append(b < 0x80 ? Character.toString(b) : "\\x" + Integer.toHexString(b)));
    return text.toString();
  }
}
