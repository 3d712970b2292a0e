package org.querent.acoustic.internal.gaussian;

/** Logarithms and exponentials that are good to about 1e-6, and several times the JDK's speed. */
final class FastMath {
  private static final int TABLE_BITS = 9;
  private static final int REST_BITS = 23 - TABLE_BITS;
  private static final float LOG_TWO = (float) Math.log(2);
  private static final float[] LOGS = new float[(1 << TABLE_BITS) + 1];

  /** A term this far below the largest is lost in a float sum. */
  private static final float NEGLIGIBLE = -20;

  static {
    for (int i = 0; i < LOGS.length; i++) {
      LOGS[i] = (float) Math.log1p((double) i / (1 << TABLE_BITS));
    }
  }

  private FastMath() {}

  /** The natural log of a positive normal number: its exponent, and a table for its mantissa. */
  static float log(float x) {
    int bits = Float.floatToRawIntBits(x);
    int index = (bits >>> REST_BITS) & ((1 << TABLE_BITS) - 1);
    float rest = (bits & ((1 << REST_BITS) - 1)) * (1f / (1 << REST_BITS));
    float below = LOGS[index];
    return ((bits >>> 23) - 127) * LOG_TWO + (below + rest * (LOGS[index + 1] - below));
  }

  /**
   * Replaces each value by {@code exp(value - peak)}, where no value is above its peak. Casts
   * between bits and floats do not vectorize, so this takes a series at 1/32 of the argument and
   * squares it five times, in loops short enough to vectorize.
   */
  static void expBelow(float[] values, float[] peaks) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(values[i] - peaks[i], NEGLIGIBLE) * (1f / 32);
    }
    for (int i = 0; i < values.length; i++) {
      float x = values[i];
      values[i] = 1 + x * (1 + x * (1f / 2 + x * (1f / 6 + x * (1f / 24 + x * (1f / 120)))));
    }
    for (int i = 0; i < values.length; i++) {
      float square = values[i] * values[i];
      float fourth = square * square;
      float eighth = fourth * fourth;
      float sixteenth = eighth * eighth;
      values[i] = sixteenth * sixteenth;
    }
  }
}
