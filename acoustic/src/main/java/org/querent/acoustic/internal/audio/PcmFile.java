package org.querent.acoustic.internal.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.querent.io.internal.kaldi.KaldiInput;

/** Interleaved samples of a fixed size, after a header that a subclass reads. */
abstract class PcmFile extends AudioFile {
  static final long UNKNOWN = Long.MAX_VALUE;

  /** A size of about 2^30 or more that the file lacks is more often a guess than the truth. */
  private static final long LEAST_GUESS = 0x3f000000L;

  private static final int BLOCK_SAMPLES = 1 << 12;
  private static final int MAX_CHANNELS = 1 << 10;

  /** How a sample is coded. */
  enum Coding {
    SIGNED,
    UNSIGNED,
    FLOAT,
    A_LAW,
    MU_LAW;

    boolean fits(int bytes) {
      return switch (this) {
        case SIGNED -> bytes >= 1 && bytes <= Integer.BYTES;
        case FLOAT -> bytes == Float.BYTES || bytes == Double.BYTES;
        default -> bytes == 1;
      };
    }
  }

  private Coding coding = Coding.SIGNED;
  private int sampleBytes;
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private long declared;
  private long taken;

  PcmFile(KaldiInput in) {
    super(in);
  }

  /** Sets the form of the samples, once the channels are known. */
  final void describe(Coding newCoding, int size, ByteOrder order) {
    if (channels < 1 || channels > MAX_CHANNELS) {
      throw error("the header gives " + channels + " channels, and 1 to " + MAX_CHANNELS + " fit");
    }
    if (!newCoding.fits(size)) {
      throw new ForeignAudio("audio with samples of " + size + " bytes");
    }
    coding = newCoding;
    sampleBytes = size;
    block = new float[BLOCK_SAMPLES / channels * channels];
    bytes = ByteBuffer.allocate(block.length * size).order(order);
  }

  /** The samples are next, and take {@code size} bytes or {@link #UNKNOWN}. */
  final void begin(long size) {
    declared = size;
    if (size < LEAST_GUESS && size > in.remaining()) {
      throw error(cutShort(in.remaining()));
    }
  }

  /** A program that writes to a pipe cannot know the size, and puts about 2^31 or 2^32. */
  static boolean isPlaceholder(long size) {
    return (size >= 0x7eff0000L && size <= 0x80000100L) || size >= 0xfffe0000L;
  }

  final String chunkName() {
    return new String(in.readBytes(4), StandardCharsets.ISO_8859_1);
  }

  /** Whether what follows the declared samples is more of them. */
  boolean goesOn() {
    return false;
  }

  private String cutShort(long found) {
    return "the file is cut short, with " + found + " of " + declared + " bytes of audio";
  }

  @Override
  final int decodeBlock() {
    int length = fill(0);
    if (taken == declared && !embedded && goesOn()) {
      declared = UNKNOWN;
      length = fill(length);
    }
    int frames = length / (sampleBytes * channels);
    if (coding == Coding.SIGNED && sampleBytes == Short.BYTES) {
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

  /**
   * Reads on from {@code start} in the buffer, and returns where that ends. Live audio must not
   * wait for a full block, so this stops after any read that ends between two frames.
   */
  private int fill(int start) {
    int end = start + (int) Math.min(bytes.capacity() - start, declared - taken);
    int at = start;
    boolean more = true;
    while (more && at < end && (at == 0 || at % (sampleBytes * channels) != 0)) {
      int count = in.read(bytes.array(), at, end - at);
      more = count >= 0;
      at += Math.max(0, count);
    }
    taken += at - start;
    if (!more && declared != UNKNOWN) {
      if (embedded) {
        throw error(cutShort(taken));
      }
      // A writer to a pipe may only have guessed the length.
      doubt(cutShort(taken) + ", or its header gives a wrong length");
      declared = UNKNOWN;
    }
    return at;
  }

  private float sample(int at) {
    return switch (coding) {
      case A_LAW -> expandALaw(bytes.get(at) ^ 0x55);
      case MU_LAW -> expandMuLaw(~bytes.get(at));
      case FLOAT -> scaled(sampleBytes == Float.BYTES ? bytes.getFloat(at) : bytes.getDouble(at));
      case UNSIGNED -> ((bytes.get(at) & 0xff) - 128) * 256;
      case SIGNED -> integer(at);
    };
  }

  private float integer(int at) {
    int value = 0;
    for (int i = 0; i < sampleBytes; i++) {
      int place = bytes.order() == ByteOrder.BIG_ENDIAN ? i : sampleBytes - 1 - i;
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
