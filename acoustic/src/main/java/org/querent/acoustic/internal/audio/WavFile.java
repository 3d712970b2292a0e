package org.querent.acoustic.internal.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.kaldi.KaldiInput;

/** WAV with integer, floating-point, A-law or mu-law samples, also in its RIFX and RF64 forms. */
final class WavFile extends AudioFile {
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int A_LAW = 6;
  private static final int MU_LAW = 7;
  private static final int EXTENSIBLE = 0xfffe;
  private static final int FORMAT_BYTES = 16;
  private static final int SUBFORMAT_AT = 24;
  private static final int MAX_FORMAT_BYTES = 1 << 12;
  private static final int BLOCK_SAMPLES = 1 << 12;
  private static final long UNKNOWN = Long.MAX_VALUE;

  /** Some editors write floats on the scale of integers, but none goes beyond this. */
  private static final float MAX_FLOAT = 1e10f;

  private final ByteOrder order;
  private final long declared;
  private final ByteBuffer bytes;
  private int format;
  private int sampleBytes;
  private long taken;

  WavFile(KaldiInput in) {
    super(in);
    order = chunkName().equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    in.pass(Integer.BYTES);
    if (!chunkName().equals("WAVE")) {
      throw error("this RIFF file is not WAV audio");
    }
    declared = findSamples();
    block = new float[Math.max(1, BLOCK_SAMPLES / channels) * channels];
    bytes = ByteBuffer.allocate(block.length * sampleBytes).order(order);
  }

  private String chunkName() {
    return new String(in.readBytes(4), StandardCharsets.ISO_8859_1);
  }

  /** Reads the chunks before the samples, and returns the size of those. */
  private long findSamples() {
    long largeSize = 0;
    while (true) {
      String name = chunkName();
      long size = Integer.toUnsignedLong(in.readBuffer(Integer.BYTES).order(order).getInt());
      if (name.equals("data")) {
        if (channels == 0) {
          throw error("no format chunk comes before the samples");
        }
        return largeSize > 0 ? largeSize : isPlaceholder(size) ? UNKNOWN : size;
      }
      boolean readable = size >= FORMAT_BYTES && size <= MAX_FORMAT_BYTES;
      if (name.equals("fmt ") && readable) {
        readFormat(in.readBuffer(size).order(order));
      } else if (name.equals("ds64") && readable) {
        largeSize = in.readBuffer(size).getLong(Long.BYTES);
      } else {
        in.pass(size);
      }
      in.pass(size & 1);
    }
  }

  /** A program that writes to a pipe cannot know the size, and puts 0, or about 2^31 or 2^32. */
  private boolean isPlaceholder(long size) {
    return (size == 0 && !Inputs.startsWith(in.peek(4), "LIST"))
        || (size >= 0x7ffe0000L && size <= 0x80000000L)
        || size >= 0xfffe0000L;
  }

  private void readFormat(ByteBuffer chunk) {
    format = chunk.getChar();
    channels = chunk.getChar();
    rate = chunk.getInt();
    chunk.getInt();
    int frameBytes = chunk.getChar();
    int bits = chunk.getChar();
    if (format == EXTENSIBLE && chunk.limit() >= SUBFORMAT_AT + Character.BYTES) {
      format = chunk.getChar(SUBFORMAT_AT);
    }
    if (channels == 0) {
      throw error("the header gives no channels");
    }
    sampleBytes = Math.max(frameBytes / channels, (bits + 7) / 8);
    boolean known =
        switch (format) {
          case PCM -> sampleBytes >= 1 && sampleBytes <= Integer.BYTES;
          case FLOAT -> sampleBytes == Float.BYTES || sampleBytes == Double.BYTES;
          case A_LAW, MU_LAW -> sampleBytes == 1;
          default -> false;
        };
    if (!known) {
      throw error(
          "WAV encoding " + format + " with " + bits + " bits is not supported; convert it to PCM");
    }
  }

  @Override
  int decodeBlock() {
    int wanted = (int) Math.min(bytes.capacity(), declared - taken);
    int length = 0;
    while (length < wanted && in.peek() >= 0) {
      length += in.read(bytes.array(), length, wanted - length);
    }
    taken += length;
    if (length < wanted && declared != UNKNOWN) {
      throw error("the file is cut short, with " + taken + " of " + declared + " bytes of audio");
    }
    int frames = length / (sampleBytes * channels);
    if (format == PCM && sampleBytes == Short.BYTES) {
      for (int i = 0; i < frames * channels; i++) {
        block[i] = bytes.getShort(i * Short.BYTES);
      }
    } else {
      for (int i = 0; i < frames * channels; i++) {
        block[i] = sample(i * sampleBytes);
      }
    }
    return frames;
  }

  private float sample(int at) {
    return switch (format) {
      case A_LAW -> expandALaw(bytes.get(at) ^ 0x55);
      case MU_LAW -> expandMuLaw(~bytes.get(at));
      case FLOAT -> scaled(sampleBytes == Float.BYTES ? bytes.getFloat(at) : bytes.getDouble(at));
      default -> sampleBytes == 1 ? ((bytes.get(at) & 0xff) - 128) * 256 : wideInteger(at);
    };
  }

  private float scaled(double value) {
    if (!(Math.abs(value) <= MAX_FLOAT)) {
      throw error("a sample is " + value + "; the file is damaged");
    }
    return (float) value * FULL_SCALE;
  }

  private float wideInteger(int at) {
    int value = 0;
    for (int i = 0; i < sampleBytes; i++) {
      int place = order == ByteOrder.BIG_ENDIAN ? i : sampleBytes - 1 - i;
      value |= (bytes.get(at + place) & 0xff) << (24 - 8 * i);
    }
    return value * 0x1p-16f;
  }

  /** A G.711 code is a sign, three bits of exponent and four of mantissa. */
  private static int expandALaw(int code) {
    int exponent = (code >> 4) & 7;
    int mantissa = ((code & 15) << 4) + 8;
    int size = exponent == 0 ? mantissa : (mantissa + 256) << (exponent - 1);
    return (code & 0x80) != 0 ? size : -size;
  }

  private static int expandMuLaw(int code) {
    int size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
    return (code & 0x80) != 0 ? -size : size;
  }
}
