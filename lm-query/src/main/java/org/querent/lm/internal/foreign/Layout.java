package org.querent.lm.internal.foreign;

import java.nio.charset.StandardCharsets;
import org.querent.io.QuerentException;
import org.querent.io.internal.MappedFile;

/** Walks through the sections of a file, and checks that each lies within it. */
final class Layout {
  /** No count may exceed this, so that sizes computed from counts cannot overflow. */
  static final long MAX_COUNT = 1L << 44;

  private final MappedFile file;
  private long position;

  Layout(MappedFile file) {
    this.file = file;
  }

  static QuerentException corrupt(MappedFile file, long offset, String what) {
    return new QuerentException(file.path(), "byte " + offset, "the file is corrupt: " + what);
  }

  MappedFile file() {
    return file;
  }

  long position() {
    return position;
  }

  /** Passes a section and returns its offset. */
  long take(long bytes, String section) {
    if (bytes < 0 || bytes > file.size() - position) {
      throw new QuerentException(
          file.path(),
          "byte " + file.size(),
          "the file is cut short, or its counts are wrong: it ends within " + section);
    }
    position += bytes;
    return position - bytes;
  }

  int takeInt(String section) {
    return file.getInt(take(Integer.BYTES, section));
  }

  long takeLong(String section) {
    return file.getLong(take(Long.BYTES, section));
  }

  int takeByte(String section) {
    return file.getByte(take(1, section)) & 0xff;
  }

  /** Passes a section of text with one byte to a character. */
  String takeText(int bytes, String section) {
    return StandardCharsets.ISO_8859_1.decode(file.slice(take(bytes, section), bytes)).toString();
  }

  /** Returns the value that was read last, if it is in range. */
  long inRange(long value, long least, long most, String name) {
    if (value < least || value > most) {
      throw corrupt(file, position, name + " is " + value);
    }
    return value;
  }
}
