package org.querent.acoustic.internal.sphinx;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.querent.io.internal.LineReader;

/**
 * The fields of a text mdef, line by line, without its comments. They stay in the reader's buffer:
 * a string for each of a million fields would be a third of the time to add a user's words.
 */
final class MdefRows {
  private static final int MOST_DIGITS = 9;

  private final LineReader lines;

  /** The start and the end of each field. */
  private int[] bounds = new int[32];

  private int size;

  MdefRows(LineReader lines) {
    this.lines = lines;
  }

  /** Moves to the next row, if there is one. */
  boolean advance() {
    while (lines.advance()) {
      split(lines.bytes(), lines.start(), lines.end());
      if (size > 0 && lines.bytes()[bounds[0]] != '#') {
        return true;
      }
    }
    return false;
  }

  int size() {
    return size;
  }

  String text(int field) {
    int start = bounds[2 * field];
    return new String(lines.bytes(), start, bounds[2 * field + 1] - start, StandardCharsets.UTF_8);
  }

  /** The character of a field that has just one, and else a space. */
  char letter(int field) {
    int start = bounds[2 * field];
    return bounds[2 * field + 1] == start + 1 ? (char) lines.bytes()[start] : ' ';
  }

  int number(int field) {
    byte[] bytes = lines.bytes();
    int start = bounds[2 * field];
    int value = 0;
    for (int at = start, end = bounds[2 * field + 1]; at < end; at++) {
      if (bytes[at] < '0' || bytes[at] > '9' || at - start == MOST_DIGITS) {
        throw lines.error("expected an integer from 0 to 999999999, found " + text(field));
      }
      value = 10 * value + bytes[at] - '0';
    }
    return value;
  }

  private void split(byte[] bytes, int from, int to) {
    int count = 0;
    int at = from;
    while (at < to) {
      int start = at;
      while (at < to && (bytes[at] & 0xff) > ' ') {
        at++;
      }
      if (at > start) {
        if (count == bounds.length) {
          bounds = Arrays.copyOf(bounds, 2 * count);
        }
        bounds[count++] = start;
        bounds[count++] = at;
      }
      at++;
    }
    size = count / 2;
  }
}
