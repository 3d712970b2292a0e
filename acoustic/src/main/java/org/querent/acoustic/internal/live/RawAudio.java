package org.querent.acoustic.internal.live;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.io.internal.kaldi.KaldiInput;

/** Mono samples of 16 bits, signed and little-endian, with no header. */
public record RawAudio(KaldiInput in, int rate) implements SampleStream {
  /** Only the long magic words, since samples may begin with any two bytes. */
  private static final Pattern HEADER =
      Pattern.compile("RIFF|RIFX|RF64|fLaC|OggS|FORM|NIST|ID3[\2-\4]");

  private static final int BLOCK = 1 << 12;

  /** Whether an audio file with a header is next in {@code in}. It reads nothing. */
  public static boolean hasHeader(KaldiInput in) {
    return HEADER.matcher(new String(in.peek(4), StandardCharsets.ISO_8859_1)).matches();
  }

  @Override
  public String name() {
    return in.name();
  }

  /** It waits for one sample only. Half a sample at the end is dropped. */
  @Override
  public int read(float[] out, int offset, int count) {
    if (in.peek(Short.BYTES).length < Short.BYTES) {
      return -1;
    }
    byte[] bytes = new byte[Short.BYTES * Math.min(count, BLOCK)];
    int length = in.read(bytes, 0, bytes.length);
    if (length % Short.BYTES != 0 && in.peek() >= 0) {
      bytes[length++] = (byte) in.read();
    }
    for (int i = 0; i < length / Short.BYTES; i++) {
      out[offset + i] = (bytes[2 * i + 1] << 8) | (bytes[2 * i] & 0xff);
    }
    return length / Short.BYTES;
  }
}
