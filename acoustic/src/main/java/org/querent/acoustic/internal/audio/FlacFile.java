package org.querent.acoustic.internal.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/**
 * FLAC, as in RFC 9639. The jFLAC library will not do: it prints to standard output on some valid
 * files, turns damaged blocks into silence, and lacks 32-bit samples.
 *
 * <p>After the metadata come frames, each with a subframe for each channel: some samples as they
 * are, a linear predictor, and the Rice-coded errors of its predictions.
 */
final class FlacFile extends AudioFile {
  private static final int INFO_BYTES = 34;
  private static final int FORMAT_AT = 10;
  private static final int SYNC = 0x7ffc;
  private static final int LEFT_SIDE = 8;
  private static final int SIDE_RIGHT = 9;
  private static final int MID_SIDE = 10;
  private static final int CONSTANT = 0;
  private static final int VERBATIM = 1;
  private static final int FIXED = 8;
  private static final int LINEAR = 32;
  private static final long[][] FIXED_PREDICTORS = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};

  private final FlacBits bits;
  private final int depth;

  /** The samples in each channel, or 0 if the encoder did not know. */
  private final long total;

  private long[][] samples = {{}};
  private int length;
  private long decoded;

  FlacFile(KaldiInput in) {
    super(in);
    bits = new FlacBits(in);
    in.pass(Integer.BYTES);
    ByteBuffer info = in.readBuffer(Integer.BYTES + INFO_BYTES).order(ByteOrder.BIG_ENDIAN);
    // A metadata header is a flag for the last one, seven bits of type, and the length.
    int header = info.getInt();
    if ((header & Integer.MAX_VALUE) != INFO_BYTES) {
      throw error("the FLAC header is damaged");
    }
    long format = info.getLong(Integer.BYTES + FORMAT_AT);
    rate = (int) (format >>> 44);
    channels = (int) ((format >>> 41) & 7) + 1;
    depth = (int) ((format >>> 36) & 31) + 1;
    total = format & ((1L << 36) - 1);
    while (header >= 0) {
      header = Integer.reverseBytes(in.readRawInt());
      in.pass(header & 0xffffff);
    }
  }

  @Override
  int decodeBlock() {
    if (total > 0 ? decoded >= total : in.peek() < 0) {
      return 0;
    }
    int layout = readFrameHeader();
    if (samples[0].length < length) {
      samples = new long[channels][length];
      block = new float[channels * length];
    }
    for (int channel = 0; channel < channels; channel++) {
      boolean side = layout >= LEFT_SIDE && channel == (layout == SIDE_RIGHT ? 0 : 1);
      readSubframe(samples[channel], side ? depth + 1 : depth);
    }
    require(bits.endFrame());
    if (layout >= LEFT_SIDE) {
      restoreStereo(layout, samples[0], samples[1]);
    }
    float scale = Math.scalb(1f, Short.SIZE - depth);
    for (int channel = 0; channel < channels; channel++) {
      for (int i = 0; i < length; i++) {
        block[i * channels + channel] = (int) samples[channel][i] * scale;
      }
    }
    decoded += length;
    return length;
  }

  /** Sets the length and returns the channel layout. The frame's CRC covers the header too. */
  private int readFrameHeader() {
    require(bits.small(16) >> 1 == SYNC);
    int lengthCode = bits.small(4);
    int rateCode = bits.small(4);
    int layout = bits.small(4);
    require(
        lengthCode > 0 && layout <= MID_SIDE && channels == (layout < LEFT_SIDE ? layout + 1 : 2));
    bits.small(4);
    // The frame's number is coded as UTF-8 is.
    for (int more = Integer.numberOfLeadingZeros(~(bits.small(8) << 24)) - 1; more > 0; more--) {
      bits.small(8);
    }
    length =
        switch (lengthCode) {
          case 1 -> 192;
          case 2, 3, 4, 5 -> 144 << lengthCode;
          case 6 -> bits.small(8) + 1;
          case 7 -> bits.small(16) + 1;
          default -> 1 << lengthCode;
        };
    bits.small(rateCode < 12 ? 0 : rateCode == 12 ? 8 : 16);
    bits.small(8);
    return layout;
  }

  private void readSubframe(long[] out, int fullWidth) {
    int type = bits.small(7);
    long wasted = bits.small(1) == 0 ? 0 : bits.unary() + 1;
    require(wasted < fullWidth);
    int width = fullWidth - (int) wasted;
    if (type == CONSTANT) {
      Arrays.fill(out, 0, length, bits.signed(width));
    } else if (type == VERBATIM) {
      readPlain(out, 0, length, width);
    } else if (type >= FIXED && type < FIXED + FIXED_PREDICTORS.length) {
      readPlain(out, 0, type - FIXED, width);
      predict(out, FIXED_PREDICTORS[type - FIXED], 0);
    } else {
      require(type >= LINEAR && type < 2 * LINEAR);
      long[] predictor = new long[type - LINEAR + 1];
      readPlain(out, 0, predictor.length, width);
      int precision = bits.small(4) + 1;
      int shift = bits.small(5);
      for (int i = 0; i < predictor.length; i++) {
        predictor[i] = bits.signed(precision);
      }
      predict(out, predictor, shift);
    }
    for (int i = 0; wasted > 0 && i < length; i++) {
      out[i] <<= wasted;
    }
  }

  private void readPlain(long[] out, int from, int to, int width) {
    require(to <= length);
    for (int i = from; i < to; i++) {
      out[i] = bits.signed(width);
    }
  }

  private void predict(long[] out, long[] predictor, int shift) {
    readErrors(out, predictor.length);
    for (int i = predictor.length; i < length; i++) {
      long sum = 0;
      for (int back = predictor.length - 1; back >= 0; back--) {
        sum += predictor[back] * out[i - 1 - back];
      }
      out[i] += sum >> shift;
    }
  }

  /** Equal partitions, each with its Rice parameter; the highest one marks plain numbers. */
  private void readErrors(long[] out, int start) {
    int method = bits.small(2);
    int order = bits.small(4);
    int size = length >> order;
    require(method < 2 && size << order == length && size >= start);
    int parameterBits = 4 + method;
    for (int from = start, to = size; to <= length; from = to, to += size) {
      int parameter = bits.small(parameterBits);
      if (parameter == (1 << parameterBits) - 1) {
        readPlain(out, from, to, bits.small(5));
      } else {
        for (int i = from; i < to; i++) {
          long folded = (bits.unary() << parameter) | bits.unsigned(parameter);
          out[i] = (folded >>> 1) ^ -(folded & 1);
        }
      }
    }
  }

  private void restoreStereo(int layout, long[] first, long[] second) {
    for (int i = 0; i < length; i++) {
      long side = layout == SIDE_RIGHT ? first[i] : second[i];
      if (layout == SIDE_RIGHT) {
        first[i] += second[i];
      } else if (layout == MID_SIDE) {
        first[i] += (side + 1) >> 1;
      }
      second[i] = first[i] - side;
    }
  }

  private void require(boolean sound) {
    if (!sound) {
      throw new QuerentException(name(), "the FLAC data is damaged after sample " + decoded);
    }
  }
}
