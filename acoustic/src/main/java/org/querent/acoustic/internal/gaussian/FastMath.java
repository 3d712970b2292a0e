package org.querent.acoustic.internal.gaussian;

/** Logarithms, exponentials and maxima for the sums of mixtures, good to a few millionths. */
final class FastMath {
  private static final int TABLE_BITS = 9;
  private static final int REST_BITS = 23 - TABLE_BITS;
  private static final float LOG_TWO = (float) Math.log(2);
  private static final float[] LOGS = new float[(1 << TABLE_BITS) + 1];
  private static final float[] ERRORS = new float[1 << TABLE_BITS];

  /** A term this far below the largest is lost in a float sum. */
  private static final float NEGLIGIBLE = -20;

  static {
    for (int i = 0; i < LOGS.length; i++) {
      LOGS[i] = (float) Math.log1p((double) i / (1 << TABLE_BITS));
    }
    for (int i = 0; i < ERRORS.length; i++) {
      double mantissa = (i + 0.5) / ERRORS.length;
      ERRORS[i] = (float) (Math.log1p(mantissa) - (127 + mantissa) * Math.log(2));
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

  /** As {@link #log}, but only to 4e-4: a float's bits are its logarithm but for a smooth error. */
  static float roughLog(float x) {
    int bits = Float.floatToRawIntBits(x);
    return bits * (LOG_TWO / (1 << 23)) + ERRORS[(bits >>> REST_BITS) & (ERRORS.length - 1)];
  }

  /** Raises each of the first few peaks to its value, if that is higher. */
  static void raise(float[] peaks, float[] values, int length) {
    for (int i = 0; i < length; i++) {
      peaks[i] = Math.max(peaks[i], values[i]);
    }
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
