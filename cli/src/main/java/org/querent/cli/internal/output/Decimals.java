package org.querent.cli.internal.output;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Prints numbers without the locale, and without the start-up cost of a formatter. */
public final class Decimals {
  private Decimals() {}

  /** A finite number with this many digits after the point, rounded as C's printf rounds. */
  public static String fixed(double value, int digits) {
    return new BigDecimal(value).setScale(digits, RoundingMode.HALF_EVEN).toPlainString();
  }
}
