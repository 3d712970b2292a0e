package org.querent.decoder.internal.segment;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Locale;

/**
 * How well a segmentation agrees with a reference. A word is right if the reference has one with
 * both of its ends, as in the SIGHAN bake-offs.
 */
public record WordMatches(long right, long found, long wanted) {
  public static final WordMatches NONE = new WordMatches(0, 0, 0);

  /** A line without its white space. */
  public static String joined(String line) {
    Characters text = new Characters(line);
    StringBuilder joined = new StringBuilder(line.length());
    for (int i = 0; i < text.count(); i++) {
      joined.append(text.text(i, i + 1));
    }
    return joined.toString();
  }

  /** Compares two lines that differ only in their white space. */
  public static WordMatches of(String reference, String hypothesis) {
    int[] wanted = wordEnds(reference);
    int[] found = wordEnds(hypothesis);
    int right = 0;
    for (int w = 1, f = 1; w < wanted.length && f < found.length; ) {
      int ahead = Integer.compare(wanted[w], found[f]);
      right += ahead == 0 && wanted[w - 1] == found[f - 1] ? 1 : 0;
      w += ahead <= 0 ? 1 : 0;
      f += ahead >= 0 ? 1 : 0;
    }
    return new WordMatches(right, found.length - 1L, wanted.length - 1L);
  }

  public WordMatches plus(WordMatches other) {
    return new WordMatches(right + other.right, found + other.found, wanted + other.wanted);
  }

  public double f1() {
    return 2.0 * right / Math.max(1, found + wanted);
  }

  public String summary() {
    return String.format(
        Locale.ROOT,
        "F1 %.4f, precision %.4f, recall %.4f [ %d right of %d found, %d in the reference ]",
        f1(),
        (double) right / Math.max(1, found),
        (double) right / Math.max(1, wanted),
        right,
        found,
        wanted);
  }

  /** 0, then the offset after each word in the joined line. */
  private static int[] wordEnds(String line) {
    Characters text = new Characters(line);
    IntArrayList ends = IntArrayList.of(0);
    for (int i = 0, offset = 0; i < text.count(); i++) {
      offset += text.text(i, i + 1).length();
      if (i + 1 == text.count() || text.followsSpace(i + 1)) {
        ends.add(offset);
      }
    }
    return ends.toIntArray();
  }
}
