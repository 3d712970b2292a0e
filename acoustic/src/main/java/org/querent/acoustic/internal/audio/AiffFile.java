package org.querent.acoustic.internal.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.querent.io.internal.kaldi.KaldiInput;

/** AIFF, and AIFC with integer, floating-point, A-law or mu-law samples. */
final class AiffFile extends PcmFile {
  private static final int COMMON_BYTES = 18;
  private static final int MAX_COMMON_BYTES = 1 << 12;

  /** The chunk of samples starts with their offset and a block size. */
  private static final int SOUND_HEADER = 8;

  private static final int EXPONENT_BIAS = 16383;

  AiffFile(KaldiInput in) {
    super(in);
    in.pass(2 * Integer.BYTES);
    boolean hasCoding = chunkName().equals("AIFC");
    while (true) {
      String name = chunkName();
      long size = readSize();
      if (name.equals("SSND")) {
        findSamples(size);
        return;
      }
      if (name.equals("COMM") && size >= COMMON_BYTES && size <= MAX_COMMON_BYTES) {
        readCommon(in.readBuffer(size).order(ByteOrder.BIG_ENDIAN), hasCoding);
      } else {
        in.pass(size);
      }
      in.pass(size & 1);
    }
  }

  private long readSize() {
    return Integer.toUnsignedLong(Integer.reverseBytes(in.readRawInt()));
  }

  private void findSamples(long size) {
    if (channels == 0) {
      throw new ForeignAudio("AIFF with its samples before their format");
    }
    long offset = readSize();
    in.pass(Integer.BYTES + offset);
    long samples = size - SOUND_HEADER - offset;
    begin(samples < 0 || isPlaceholder(size) ? UNKNOWN : samples);
  }

  private void readCommon(ByteBuffer chunk, boolean hasCoding) {
    channels = chunk.getChar();
    chunk.getInt();
    int size = (chunk.getChar() + 7) / 8;
    // The rate is an 80-bit float, whose mantissa starts with its leading one.
    int exponent = chunk.getShort() - EXPONENT_BIAS;
    double hertz = Math.scalb((double) (chunk.getLong() >>> 1), exponent - (Long.SIZE - 2));
    rate = (int) Math.rint(hertz);
    String coding = "none";
    if (hasCoding && chunk.remaining() >= Integer.BYTES) {
      byte[] name = new byte[Integer.BYTES];
      chunk.get(name);
      coding = new String(name, StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT);
    }
    ByteOrder big = ByteOrder.BIG_ENDIAN;
    switch (coding) {
      case "none", "twos", "in24", "in32" -> describe(Coding.SIGNED, size, big);
      case "sowt" -> describe(Coding.SIGNED, size, ByteOrder.LITTLE_ENDIAN);
      case "raw " -> describe(Coding.UNSIGNED, size, big);
      case "fl32" -> describe(Coding.FLOAT, Float.BYTES, big);
      case "fl64" -> describe(Coding.FLOAT, Double.BYTES, big);
      case "alaw" -> describe(Coding.A_LAW, 1, big);
      case "ulaw" -> describe(Coding.MU_LAW, 1, big);
      default -> throw new ForeignAudio("AIFC with the encoding " + coding);
    }
  }
}
