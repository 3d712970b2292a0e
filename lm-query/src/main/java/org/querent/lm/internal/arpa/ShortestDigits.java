package org.querent.lm.internal.arpa;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.LongStream;

/**
 * Writes a float of the usual size for a model as a short decimal that reads back to it.
 *
 * <p>Take the fewest decimal places whose step is less than the gap between floats there: rounding
 * to those always reads back. With one place less, at most one number lies close enough, and that
 * number without its last zeros is the shortest.
 */
final class ShortestDigits {
  /** The bytes that {@link #write} may touch, and one more. */
  static final int ROOM = 21;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int PLACES = 16;
  private static final long[] POWERS = LongStream.iterate(1, p -> 10 * p).limit(17).toArray();
  private static final long ZEROS = 0x3030303030303030L;

  /** A little less than half of the gap, which leaves room for the rounding of doubles. */
  private static final double CLOSE = 0.49999;

  private ShortestDigits() {}

  static boolean covers(float number) {
    return Math.abs(number) >= 1e-7f && Math.abs(number) < 100;
  }

  /** Writes at {@code from}, and returns the end. */
  static int write(float number, byte[] text, int from) {
    float magnitude = Math.abs(number);
    // At a power of two, the gap below is the smaller one.
    float below = Float.intBitsToFloat(Float.floatToRawIntBits(magnitude) - 1);
    int gapBits = 23 - Math.getExponent(below);
    int places = (gapBits * 1233) >>> 12; // log10(2) is 1233 / 4096
    double power = (double) POWERS[places];
    double scaled = magnitude * power;
    double coarse = Math.rint(scaled);
    boolean close = Math.abs(coarse - scaled) * (double) (1L << gapBits) < CLOSE * power;
    long digits = (long) (close ? 10 * coarse : Math.rint(10 * scaled));
    long fixedPoint = digits * POWERS[PLACES - 1 - places];

    int whole = (int) (fixedPoint / 10_000_000_000_000_000L);
    long fraction = fixedPoint % 10_000_000_000_000_000L;
    int at = from;
    text[at] = '-';
    at += number < 0 ? 1 : 0;
    text[at] = (byte) ('0' + whole / 10);
    at += whole > 9 ? 1 : 0;
    text[at++] = (byte) ('0' + whole % 10);
    if (fraction == 0) {
      return at;
    }
    text[at++] = '.';
    long first = eightDigits(fraction / 100_000_000);
    long second = eightDigits(fraction % 100_000_000);
    LONGS.set(text, at, first + ZEROS);
    LONGS.set(text, at + Long.BYTES, second + ZEROS);
    int zeroBits =
        Long.numberOfLeadingZeros(second) + (second == 0 ? Long.numberOfLeadingZeros(first) : 0);
    return at + PLACES - zeroBits / Byte.SIZE;
  }

  /**
   * A digit in each byte, the first lowest: halves, quarters and eighths are split side by side.
   */
  private static long eightDigits(long value) {
    long fours = (value / 10_000) | ((value % 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000007f0000007fL;
    long twos = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000f000f000f000fL;
    return tens | ((twos - 10 * tens) << 8);
  }
}
