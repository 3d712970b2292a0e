package org.querent.lm.internal.foreign;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.RandomAccess;
import org.querent.io.QuerentException;
import org.querent.io.internal.MappedFile;

/** Words that each end in a zero byte, as KenLM and Sphinx store them. They stay in the file. */
final class WordList extends AbstractList<String> implements RandomAccess {
  private final MappedFile file;
  private final long start;
  private final int[] offsets;

  /** Finds {@code count} words between {@code start} and {@code end}. */
  WordList(MappedFile file, long start, long end, int count) {
    this.file = file;
    this.start = start;
    long limit = Math.min(end, start + Integer.MAX_VALUE);
    offsets = new int[(int) Math.min(count, limit - start) + 1];
    int found = 0;
    for (long at = start; at < limit && found < count; at++) {
      if (file.getByte(at) == 0) {
        offsets[++found] = (int) (at + 1 - start);
      }
    }
    if (found < count) {
      throw new QuerentException(
          file.path(),
          "byte " + end,
          "the file is cut short or corrupt: it lists " + found + " of its " + count + " words");
    }
  }

  /** These toolkits take any bytes for a word. One that is not UTF-8 is read as Latin-1. */
  @Override
  public String get(int id) {
    ByteBuffer bytes = file.slice(start + offsets[id], offsets[id + 1] - offsets[id] - 1);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(bytes).toString();
    } catch (CharacterCodingException e) {
      return StandardCharsets.ISO_8859_1.decode(bytes.rewind()).toString();
    }
  }

  @Override
  public int size() {
    return offsets.length - 1;
  }
}
