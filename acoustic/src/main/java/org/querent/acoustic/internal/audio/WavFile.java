package org.querent.acoustic.internal.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.querent.io.internal.kaldi.KaldiInput;

/** WAV with integer, floating-point, A-law or mu-law samples, also in its RIFX and RF64 forms. */
final class WavFile extends PcmFile {
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int A_LAW = 6;
  private static final int MU_LAW = 7;
  private static final int EXTENSIBLE = 0xfffe;
  private static final int FORMAT_BYTES = 16;
  private static final int SUBFORMAT_AT = 24;
  private static final int MAX_FORMAT_BYTES = 1 << 12;
  private static final int CHUNK_HEADER = 8;

  /** A chunk's name and size in either byte order, perhaps after padding, or an appended tag. */
  private static final Pattern TRAILER =
      Pattern.compile("(?s)\0?([\\w ]{4}(...\0|\0)|RIFF|ID3|TAG)");

  private final ByteOrder order;

  /** Whether the header leaves room for chunks after the samples. */
  private final boolean hasTrailer;

  WavFile(KaldiInput in) {
    super(in);
    order = chunkName().equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long end = readSize() + in.position();
    if (!chunkName().equals("WAVE")) {
      throw new ForeignAudio("a RIFF file that is not WAV");
    }
    long size = findSamples();
    hasTrailer = size > 0 && end - in.position() - CHUNK_HEADER >= size;
    begin(size);
  }

  private long readSize() {
    return Integer.toUnsignedLong(in.readBuffer(Integer.BYTES).order(order).getInt());
  }

  /** Reads the chunks before the samples, and returns the size of those. */
  private long findSamples() {
    long largeSize = 0;
    while (true) {
      String name = chunkName();
      long size = readSize();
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
      // Some writers leave out the zero that pads a chunk of odd size.
      if (size % 2 == 1 && !Character.isLetter(in.peek())) {
        in.pass(1);
      }
    }
  }

  /** A writer that cannot seek may leave a size of 0, or that of its first buffer. */
  @Override
  boolean goesOn() {
    String next = new String(in.peek(CHUNK_HEADER + 1), StandardCharsets.ISO_8859_1);
    if (next.startsWith("RIFF")) {
      doubt("another WAV file follows at byte " + in.position() + ", and is not read");
    }
    return !hasTrailer && next.length() >= CHUNK_HEADER && !TRAILER.matcher(next).lookingAt();
  }

  private void readFormat(ByteBuffer chunk) {
    int format = chunk.getChar();
    channels = chunk.getChar();
    rate = chunk.getInt();
    chunk.getInt();
    int frameBytes = chunk.getChar();
    int bits = chunk.getChar();
    if (format == EXTENSIBLE && chunk.limit() >= SUBFORMAT_AT + Character.BYTES) {
      format = chunk.getChar(SUBFORMAT_AT);
    }
    int size = Math.max(frameBytes / Math.max(1, channels), (bits + 7) / 8);
    Coding coding =
        switch (format) {
          case PCM -> size == 1 ? Coding.UNSIGNED : Coding.SIGNED;
          case FLOAT -> Coding.FLOAT;
          case A_LAW -> Coding.A_LAW;
          case MU_LAW -> Coding.MU_LAW;
          default -> throw new ForeignAudio("WAV with the encoding " + format);
        };
    describe(coding, size, order);
  }
}
