package org.querent.decoder.internal.segment;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A text as the characters that a reader sees, without its white space. A character is a grapheme
 * cluster, so no word ends inside a surrogate pair, before an accent or within an emoji.
 */
final class Characters {
  /** What an unknown word can be made of. It never mixes two kinds. */
  enum Kind {
    LETTER,
    /** Chinese and Japanese, among which a run of other letters is a word of its own. */
    IDEOGRAPH,
    DIGIT,
    SIGN
  }

  private static final Pattern CLUSTER = Pattern.compile("\\X");

  /** Below this, each code point is a cluster, and is in composed form. */
  private static final int FIRST_MARK = 0x300;

  private final String text;
  private final IntArrayList starts = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();
  private final IntArrayList symbols = new IntArrayList();
  private final List<Kind> kinds = new ArrayList<>();

  Characters(String text) {
    this.text = text;
    Matcher clusters = null;
    for (int at = 0, end; at < text.length(); at = end) {
      end = at + 1;
      char first = text.charAt(at);
      if (Character.isWhitespace(first) || Character.isSpaceChar(first) || first == '\u200b') {
        continue;
      }
      if (first < FIRST_MARK && (end == text.length() || text.charAt(end) < FIRST_MARK)) {
        add(at, end, first, fold(first));
      } else {
        clusters = clusters == null ? CLUSTER.matcher(text) : clusters;
        end = clusters.find(at) ? clusters.end() : end;
        add(at, end, text.codePointAt(at), symbolOf(text.substring(at, end)));
      }
    }
  }

  int count() {
    return starts.size();
  }

  /** A number that is the same for a character in each letter case and Unicode form. */
  int symbol(int index) {
    return symbols.getInt(index);
  }

  Kind kind(int index) {
    return kinds.get(index);
  }

  /** Whether white space comes before a character other than the first. */
  boolean followsSpace(int index) {
    return starts.getInt(index) != ends.getInt(index - 1);
  }

  /** Whether a character other than the first is a capital after a small letter, as in newYork. */
  boolean isHump(int index) {
    return Character.isUpperCase(text.codePointAt(starts.getInt(index)))
        && Character.isLowerCase(text.codePointAt(starts.getInt(index - 1)));
  }

  /** The characters {@code [from, to)} as the text has them. */
  String text(int from, int to) {
    return text.substring(starts.getInt(from), ends.getInt(to - 1));
  }

  private void add(int start, int end, int base, int symbol) {
    starts.add(start);
    ends.add(end);
    symbols.add(symbol);
    kinds.add(kindOf(base));
  }

  private static Kind kindOf(int codePoint) {
    if (Character.isDigit(codePoint)) {
      return Kind.DIGIT;
    }
    // The two blocks of kana lie side by side.
    if (Character.isIdeographic(codePoint) || (codePoint > 0x3040 && codePoint < 0x3100)) {
      return Kind.IDEOGRAPH;
    }
    return Character.isLetter(codePoint) ? Kind.LETTER : Kind.SIGN;
  }

  /** A cluster of several code points gets a negative hash, and so meets no single one. */
  private static int symbolOf(String cluster) {
    int[] points = Normalizer.normalize(cluster, Normalizer.Form.NFC).codePoints().toArray();
    int hash = 0;
    for (int point : points) {
      hash = HashCommon.murmurHash3(hash + fold(point));
    }
    return points.length == 1 ? fold(points[0]) : hash | Integer.MIN_VALUE;
  }

  /** By way of upper case, the two forms of sigma become one. */
  private static int fold(int codePoint) {
    return codePoint == '\u2019' ? '\'' : Character.toLowerCase(Character.toUpperCase(codePoint));
  }
}
