package org.querent.lm.internal.arpa;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;

/** The numbers of an ARPA file, to and from floats, correctly rounded and free of the locale. */
public final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)(e[-+]?+\\d++)?+");

  /** C, Python and Java, and Microsoft's C library before 2015. */
  private static final Pattern MINUS_INFINITY = Pattern.compile("-(inf|infinity|1\\.#inf0*)");

  /** Integers of this many digits are exact as doubles. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** The bits of a double that a float drops, and their value halfway between two floats. */
  private static final long DROPPED = (1L << 29) - 1;

  private static final long HALFWAY = 1L << 28;

  private Decimals() {}

  /** The value of {@code text[from, to)}, or NaN if it is no number. A comma may be the point. */
  static float parse(byte[] text, int from, int to) {
    boolean negative = text[from] == '-';
    long digits = 0;
    int count = 0;
    int point = -1;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      int c = text[at];
      if (c >= '0' && c <= '9') {
        digits = digits * 10 + (c - '0');
        count++;
      } else if ((c == '.' || c == ',') && point < 0) {
        point = count;
      } else {
        return parseAnyForm(text, from, to);
      }
    }
    if (count == 0 || count > EXACT_DIGITS) {
      return parseAnyForm(text, from, to);
    }
    double value = point < 0 ? (double) digits : (double) digits / POWERS[count - point];
    // Rounding twice can only go wrong where the double lies exactly between two floats.
    if ((Double.doubleToRawLongBits(value) & DROPPED) == HALFWAY) {
      return parseAnyForm(text, from, to);
    }
    return (float) (negative ? -value : value);
  }

  private static float parseAnyForm(byte[] bytes, int from, int to) {
    String text =
        new String(bytes, from, to - from, StandardCharsets.UTF_8)
            .toLowerCase(Locale.ROOT)
            .replace(',', '.')
            .replace('−', '-');
    if (NUMBER.matcher(text).matches()) {
      return Float.parseFloat(text);
    }
    return MINUS_INFINITY.matcher(text).matches() ? Float.NEGATIVE_INFINITY : Float.NaN;
  }

  /** Plain decimal text that reads back as {@code value}; not every reader takes an exponent. */
  public static String format(float value) {
    if (value == Float.NEGATIVE_INFINITY) {
      return "-inf";
    }
    if (value == (int) value) {
      return Integer.toString((int) value);
    }
    String text = Float.toString(value);
    return text.indexOf('E') < 0 ? text : new BigDecimal(text).stripTrailingZeros().toPlainString();
  }
}
