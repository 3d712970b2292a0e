package org.querent.acoustic.internal.audio;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.kaldi.KaldiInput;

/**
 * Finds the frames of MPEG audio layer III among tags and damage. A frame has no checksum and only
 * 11 bits of mark, so one that does not follow another counts only if more follow it.
 */
final class Mp3Frames {
  private static final int MAX_FRAME = 1441;
  private static final int CHAIN = 3;
  private static final int WINDOW = 1 << 14;
  private static final int ID3V1_BYTES = 128;

  /** The header of a frame. */
  record Header(int bits) {
    static final int BYTES = 4;

    private static final int[] RATES = {44100, 48000, 32000};
    private static final int[][] KILOBITS = {
      {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
      {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
    };

    /** The header at a place, or null if there is none. */
    static @Nullable Header at(byte[] bytes, int place) {
      if (place + BYTES > bytes.length || bytes[place] != -1) {
        return null;
      }
      Header header = new Header(ByteBuffer.wrap(bytes).getInt(place));
      int bitrate = header.field(12, 4);
      boolean sound =
          header.field(21, 3) == 7
              && header.field(19, 2) != 1
              && header.field(17, 2) == 1
              && bitrate > 0
              && bitrate < KILOBITS[0].length
              && header.field(10, 2) < RATES.length;
      return sound ? header : null;
    }

    private int field(int shift, int width) {
      return (bits >>> shift) & ((1 << width) - 1);
    }

    /** MPEG-2 halves the rates and the frames of MPEG-1, and MPEG-2.5 halves the rates again. */
    private int halvings() {
      return Math.min(2, 3 - field(19, 2));
    }

    int rate() {
      return RATES[field(10, 2)] >> halvings();
    }

    int channels() {
      return field(6, 2) == 3 ? 1 : 2;
    }

    int samples() {
      return halvings() == 0 ? 1152 : 576;
    }

    int length() {
      int kilobits = KILOBITS[Math.min(1, halvings())][field(12, 4)];
      return samples() / Byte.SIZE * kilobits * 1000 / rate() + field(9, 1);
    }

    /** The bytes of side information, which follow the header. */
    int sideBytes() {
      return halvings() == 0 ? (channels() == 1 ? 17 : 32) : (channels() == 1 ? 9 : 17);
    }

    boolean matches(Header other) {
      return rate() == other.rate() && channels() == other.channels();
    }
  }

  private final KaldiInput in;
  private final Consumer<String> doubt;
  private @Nullable Header last;

  Mp3Frames(KaldiInput in, Consumer<String> doubt) {
    this.in = in;
    this.doubt = doubt;
  }

  /** Whether frames start at the next byte. It reads nothing. */
  static boolean isNext(KaldiInput in) {
    return Header.at(in.peek(Header.BYTES), 0) != null
        && startsChain(in.peek(CHAIN * MAX_FRAME), 0, 2);
  }

  /** Whether frames start soon, as when a recording of a stream begins inside one. */
  static boolean isNear(KaldiInput in) {
    return search(in.peek(WINDOW + CHAIN * MAX_FRAME)) < WINDOW;
  }

  /** The first place in the window that starts a chain, or the size of the window. */
  private static int search(byte[] bytes) {
    for (int place = 0; place < Math.min(WINDOW, bytes.length); place++) {
      if (startsChain(bytes, place, CHAIN)) {
        return place;
      }
    }
    return WINDOW;
  }

  private static boolean startsChain(byte[] bytes, int start, int length) {
    Header first = Header.at(bytes, start);
    int place = start;
    for (int i = 0; i < length && place != bytes.length; i++) {
      Header header = Header.at(bytes, place);
      if (first == null || header == null || !header.matches(first)) {
        return false;
      }
      place += header.length();
    }
    return true;
  }

  /** Moves to the next frame, and returns its header, or null after the last. */
  @Nullable Header peek() {
    Header header = Header.at(in.peek(Header.BYTES), 0);
    if (header == null || last == null || !header.matches(last)) {
      header = resynchronize();
    }
    last = header;
    return header == null || in.peek(header.length()).length < header.length() ? null : header;
  }

  private @Nullable Header resynchronize() {
    while (Inputs.startsWith(in.peek(3), "TAG") && in.peek(ID3V1_BYTES).length == ID3V1_BYTES) {
      in.pass(ID3V1_BYTES);
    }
    Id3.skip(in);
    byte[] head = in.peek(Long.BYTES);
    boolean tag = Inputs.startsWith(head, "APETAGEX") || Inputs.startsWith(head, "LYRICS");
    long start = in.position();
    boolean found = false;
    while (!found && in.peek() >= 0) {
      byte[] bytes = in.peek(WINDOW + CHAIN * MAX_FRAME);
      int place = search(bytes);
      found = place < WINDOW;
      in.pass(Math.min(place, bytes.length));
    }
    long skipped = in.position() - start;
    // What is shorter than a frame and ends the file is the rest of a tag or of a frame.
    if (last != null && !tag && skipped > (found ? 0 : MAX_FRAME)) {
      doubt.accept("the MP3 data is damaged: " + skipped + " bytes are lost from byte " + start);
    }
    return Header.at(in.peek(Header.BYTES), 0);
  }
}
