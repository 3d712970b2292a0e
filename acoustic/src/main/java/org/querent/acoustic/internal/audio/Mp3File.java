package org.querent.acoustic.internal.audio;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.querent.acoustic.internal.audio.Mp3Frames.Header;
import org.querent.io.internal.kaldi.KaldiInput;

/**
 * MP3, without the samples that coding adds at each end, so that word times are those of the
 * original. An encoder tells of them in a first frame that holds no sound; in files that were
 * joined, each part has such a frame.
 */
final class Mp3File extends AudioFile {
  private static final int DECODER_DELAY = 529;

  /** LAME's, for a file that does not give its own. */
  private static final int USUAL_ENCODER_DELAY = 576;

  /** The sizes of the fields of a Xing header, each there if its flag is: the first is a count. */
  private static final int[] XING_FIELDS = {4, 4, 100, 4};

  private static final int DELAYS_AT = 20;
  private static final int VBRI_AT = 36;

  private final Mp3Frames frames;
  private final Header format;
  private Mp3Decoder decoder;
  private long decoded;
  private int toSkip = USUAL_ENCODER_DELAY + DECODER_DELAY;

  /** What the encoder has promised of this part and is yet to come; 0 if it has not said. */
  private long framesLeft;

  private int padding;

  Mp3File(KaldiInput in) {
    super(in);
    frames = new Mp3Frames(in, this::doubt);
    Header first = frames.peek();
    if (first == null) {
      throw error("the file is cut short");
    }
    format = first;
    rate = first.rate();
    channels = first.channels();
    block = new float[first.samples() * channels];
    decoder = new Mp3Decoder(block, channels);
  }

  @Override
  int decodeBlock() {
    for (Header header = frames.peek(); header != null; header = frames.peek()) {
      if (!header.matches(format)) {
        throw error("its rate or its channels change after " + decoded / rate + " s; convert it");
      }
      byte[] frame = in.readBytes(header.length());
      int length = readInformation(frame) ? 0 : decode(frame);
      if (length > 0) {
        return length;
      }
    }
    // Encoders differ on whether the count includes its own frame.
    if (framesLeft > 1) {
      doubt("the file is cut short or damaged: " + framesLeft + " of its MP3 frames are missing");
    }
    return 0;
  }

  private int decode(byte[] frame) {
    if (!decoder.decode(frame)) {
      doubt("the MP3 data is damaged after " + decoded / rate + " s");
      decoder = new Mp3Decoder(block, channels);
    }
    int samples = format.samples();
    decoded += samples;
    long end = samples;
    if (framesLeft > 0) {
      end = Math.min(samples, Math.max(0, framesLeft-- * samples - padding));
    }
    int start = Math.min(toSkip, samples);
    toSkip -= start;
    int length = (int) Math.max(0, end - start);
    System.arraycopy(block, start * channels, block, 0, length * channels);
    return length;
  }

  /** Whether the frame is an encoder's header, which then starts a new part. */
  private boolean readInformation(byte[] frame) {
    int at = Header.BYTES + format.sideBytes();
    String mark = at + 3 * Integer.BYTES <= frame.length ? word(frame, at) : "";
    boolean xing = mark.equals("Xing") || mark.equals("Info");
    if (!xing && !word(frame, VBRI_AT).equals("VBRI")) {
      return false;
    }
    decoder = new Mp3Decoder(block, channels);
    toSkip = USUAL_ENCODER_DELAY + DECODER_DELAY;
    framesLeft = 0;
    padding = 0;
    if (xing) {
      ByteBuffer bytes = ByteBuffer.wrap(frame);
      int flags = bytes.getInt(at + Integer.BYTES);
      at += 2 * Integer.BYTES;
      framesLeft = (flags & 1) == 0 ? 0 : Integer.toUnsignedLong(bytes.getInt(at));
      for (int field = 0; field < XING_FIELDS.length; field++) {
        at += ((flags >> field) & 1) * XING_FIELDS[field];
      }
      // LAME's extension starts with the encoder's name, and has 12 bits for each delay.
      if (word(frame, at).matches("LAME|Lav[cf]") && at + DELAYS_AT + 4 <= frame.length) {
        int delays = bytes.getInt(at + DELAYS_AT);
        toSkip = ((delays >> 12) & 0xfff) + DECODER_DELAY;
        padding = Math.max(0, (delays & 0xfff) - DECODER_DELAY);
      }
    }
    return true;
  }

  private static String word(byte[] frame, int at) {
    return at + 4 > frame.length ? "" : new String(frame, at, 4, StandardCharsets.ISO_8859_1);
  }
}
