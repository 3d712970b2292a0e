package org.querent.lm.internal.arpa;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.lm.internal.NgramSource;

/** Consecutive lines of one section: copied by the reading thread, parsed by any other. */
final class Batch {
  private static final int TEXT_BYTES = 1 << 16;
  private static final int QUOTED_CHARACTERS = 40;

  /** Toolkits that sum in single precision, IRSTLM above all, overshoot 0 by up to this much. */
  static final float ROUNDING = 1e-4f;

  private final String name;
  private final int length;
  private final long firstLine;

  /** The lines, each ended by a line feed. */
  private byte[] text = new byte[TEXT_BYTES];

  private int used;
  private int lines;
  private int lastLineAt;

  private long line;
  private int from;
  private int to;

  private int[] words = new int[0];
  private float[] values = new float[0];
  private int count;

  /** Finds the id of a word in a line, or -1. */
  @FunctionalInterface
  private interface Lookup {
    int id();
  }

  Batch(String name, int length, long firstLine) {
    this.name = name;
    this.length = length;
    this.firstLine = firstLine;
  }

  static boolean isBlank(byte b) {
    return b == ' ' || (b >= '\t' && b <= '\r');
  }

  static String quote(String text) {
    boolean cut = text.length() > QUOTED_CHARACTERS;
    return "'" + (cut ? text.substring(0, QUOTED_CHARACTERS) + "..." : text) + "'";
  }

  int length() {
    return length;
  }

  /** The number of n-grams, once parsed. */
  int count() {
    return count;
  }

  boolean isFull() {
    return used > TEXT_BYTES - 1024;
  }

  void add(LineReader reader) {
    int size = reader.end() - reader.start();
    if (used + size + 1 + WordTable.PADDING > text.length) {
      text = Arrays.copyOf(text, used + size + 1 + WordTable.PADDING);
    }
    System.arraycopy(reader.bytes(), reader.start(), text, used, size);
    lastLineAt = used;
    used += size;
    text[used++] = '\n';
    lines++;
  }

  /** Forgets the last line, which the end of a cut-short file may have broken. */
  void dropLastLine() {
    used = lastLineAt;
  }

  /** Parses unigrams. Each line's word is appended to {@code vocabulary}, and that is its id. */
  Batch parseUnigrams(Spellings vocabulary) {
    return parse(() -> vocabulary.add(text, from, to, line));
  }

  Batch parse(WordTable vocabulary) {
    return parse(() -> vocabulary.find(text, from, to));
  }

  private Batch parse(Lookup lookup) {
    words = new int[lines * length];
    values = new float[2 * lines];
    for (line = firstLine; to < used; to++, line++) {
      if (nextField()) {
        parseLine(lookup);
        count++;
      }
    }
    text = new byte[0];
    return this;
  }

  void visit(NgramSource.Visitor visitor, int[] ngram) {
    for (int i = 0; i < count; i++) {
      for (int k = 0; k < length; k++) {
        ngram[k] = words[i * length + k];
      }
      visitor.visit(ngram, length, values[2 * i], values[2 * i + 1]);
    }
  }

  private void parseLine(Lookup lookup) {
    float probability = Decimals.parse(text, from, to);
    if (Float.isNaN(probability)) {
      throw error("the probability " + quote(field()) + " is not a number");
    }
    if (probability > ROUNDING) {
      throw error("the log probability " + field() + " is above 0");
    }
    values[2 * count] = Math.min(probability, 0);
    for (int k = 0; k < length; k++) {
      if (!nextField()) {
        throw error("the line has " + k + " of the " + length + " words of a " + length + "-gram");
      }
      int id = lookup.id();
      if (id < 0) {
        throw error("the word " + quote(field()) + " is not among the 1-grams");
      }
      words[count * length + k] = id;
    }
    if (nextField()) {
      float backoff = Decimals.parse(text, from, to);
      if (!(backoff < Float.POSITIVE_INFINITY)) {
        throw error(
            "the back-off weight "
                + quote(field())
                + " is not a number, or the line has too many words for a "
                + length
                + "-gram");
      }
      values[2 * count + 1] = backoff;
      if (nextField()) {
        throw error("unexpected " + quote(field()) + " after the back-off weight");
      }
    }
  }

  /** Moves {@code [from, to)} to the next field, or stops at the line feed and returns false. */
  private boolean nextField() {
    byte[] bytes = text;
    int at = to;
    for (; isBlank(bytes[at]); at++) {
      if (bytes[at] == '\n') {
        to = at;
        return false;
      }
    }
    from = at;
    while ((bytes[at] & 0xff) > ' ' || !isBlank(bytes[at])) {
      at++;
    }
    to = at;
    return true;
  }

  private String field() {
    return new String(text, from, to - from, StandardCharsets.UTF_8);
  }

  private QuerentException error(String cause) {
    return new QuerentException(name, "line " + line, cause);
  }
}
