package org.querent.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;

/**
 * The ways in which {@link Fuzz} damages a file. They know lines, fields and numbers, no format.
 */
final class Mutations {
  private static final int HEADER = 200;
  private static final byte[] BYTES = {0, 1, -1, 127, -128, ' ', '\n', '-', '9', '[', ']', '"'};
  private static final long[] INTS = {
    0, 1, -1, -2, 255, 65_536, 100_000_000, 1 << 30, 0x7fffffff, 0x80000000L, 0x7fc00000, 0x7f800000
  };
  private static final long[] LONGS = {-1, 1L << 31, 1L << 32, 1L << 40, Long.MAX_VALUE, 1L << 63};
  private static final String[] FIELDS =
      ("|0|1|-1|0.5|-0|65536|100000000|2000000000|2147483647|2147483648|-2147483648|1e39|1e-50"
              + "|99999999999999999999|nan|inf|-inf|Infinity|0x10|<s>|</s>|<eps>|<unk>|#0|a b|\u00e9")
          .split("\\|");

  private Mutations() {}

  /** A copy of {@code sound} with one to three faults. */
  static byte[] apply(byte[] sound, Random random) {
    byte[] bytes = sound.clone();
    boolean text = isText(sound);
    for (int left = random.nextBoolean() ? 1 : 2 + random.nextInt(2); left > 0; left--) {
      if (bytes.length > 0) {
        int at = random.nextInt(Math.min(bytes.length, random.nextBoolean() ? HEADER : 1 << 30));
        boolean asText = random.nextInt(10) < (text ? 7 : 1);
        bytes = asText ? changeText(bytes, at, random) : changeBytes(bytes, at, random);
      }
    }
    return bytes;
  }

  private static byte[] changeBytes(byte[] bytes, int at, Random random) {
    int to = at + 1 + random.nextInt(Math.min(bytes.length - at, random.nextBoolean() ? 8 : 4096));
    int aligned = random.nextBoolean() ? at & -4 : at;
    switch (random.nextInt(12)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1 -> bytes = splice(bytes, at, to, new byte[0]);
      case 2 -> bytes = splice(bytes, at, at, Arrays.copyOfRange(bytes, at, to));
      case 3 -> Arrays.fill(bytes, at, to, (byte) (random.nextInt(3) - 1));
      case 4 -> System.arraycopy(bytes, at, bytes, random.nextInt(at + 1), to - at);
      case 5, 6 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 7 -> bytes[at] += (byte) (random.nextInt(9) - 4);
      case 8 -> bytes[at] = BYTES[random.nextInt(BYTES.length)];
      case 9, 10 -> put(bytes, aligned, INTS[random.nextInt(INTS.length)], Integer.BYTES, random);
      default -> put(bytes, aligned, LONGS[random.nextInt(LONGS.length)], Long.BYTES, random);
    }
    return bytes;
  }

  /** Drops, doubles or replaces the field or the line around {@code at}. */
  private static byte[] changeText(byte[] bytes, int at, Random random) {
    boolean line = random.nextInt(3) == 0;
    int from = edge(bytes, at, -1, line);
    int to = edge(bytes, at, 1, line);
    int other = random.nextInt(bytes.length);
    byte[] borrowed =
        Arrays.copyOfRange(bytes, edge(bytes, other, -1, line), edge(bytes, other, 1, line));
    int past = Math.min(bytes.length, to + 1);
    return switch (random.nextInt(line ? 3 : 7)) {
      case 0 -> splice(bytes, from, past, new byte[0]);
      case 1 -> splice(bytes, from, from, Arrays.copyOfRange(bytes, from, past));
      case 2 -> splice(bytes, from, to, borrowed);
      default ->
          splice(
              bytes,
              from,
              to,
              FIELDS[random.nextInt(FIELDS.length)].getBytes(StandardCharsets.UTF_8));
    };
  }

  private static int edge(byte[] bytes, int at, int step, boolean line) {
    String stops = line ? "\n" : "\n\t =,:";
    int next = step < 0 ? at - 1 : at;
    while (next >= 0 && next < bytes.length && stops.indexOf(bytes[next]) < 0) {
      next += step;
    }
    return step < 0 ? next + 1 : next;
  }

  private static void put(byte[] bytes, int at, long value, int width, Random random) {
    boolean big = random.nextInt(5) == 0;
    ByteBuffer number = ByteBuffer.allocate(Long.BYTES);
    number.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).putLong(value);
    int from = big ? Long.BYTES - width : 0;
    System.arraycopy(number.array(), from, bytes, at, Math.min(width, bytes.length - at));
  }

  private static byte[] splice(byte[] bytes, int from, int to, byte[] middle) {
    return ByteBuffer.allocate(bytes.length - (to - from) + middle.length)
        .put(bytes, 0, from)
        .put(middle)
        .put(bytes, to, bytes.length - to)
        .array();
  }

  private static boolean isText(byte[] bytes) {
    for (byte b : bytes) {
      if (b >= 0 && b < '\t') {
        return false;
      }
    }
    return true;
  }
}
