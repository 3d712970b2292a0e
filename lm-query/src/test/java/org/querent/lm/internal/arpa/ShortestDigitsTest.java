package org.querent.lm.internal.arpa;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShortestDigitsTest {
  @ParameterizedTest
  @ValueSource(strings = {"-99", "-1", "0.5", "-0.1", "-4.148796", "-12.25", "-0.0000003", "10"})
  void shortNumbersStayShort(String number) {
    assertEquals(number, format(Float.parseFloat(number)));
  }

  @Test
  void numbersReadBackInEveryBinade() {
    int last = Float.floatToIntBits(100);
    for (int bits = Float.floatToIntBits(1e-7f); bits < last; bits += 499) {
      assertReadsBack(-Float.intBitsToFloat(bits));
    }
    for (float power = 64; power > 1e-7; power /= 2) {
      assertReadsBack(Math.nextDown(power));
      assertReadsBack(power);
      assertReadsBack(Math.nextUp(power));
    }
    assertReadsBack(Math.nextDown(100f));
  }

  private static void assertReadsBack(float number) {
    assertEquals(number, Float.parseFloat(format(number)));
  }

  private static String format(float number) {
    byte[] text = new byte[ShortestDigits.ROOM - 1];
    return new String(text, 0, ShortestDigits.write(number, text, 0), US_ASCII);
  }
}
