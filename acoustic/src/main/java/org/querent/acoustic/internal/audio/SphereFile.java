package org.querent.acoustic.internal.audio;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.querent.io.internal.kaldi.KaldiInput;

/**
 * NIST SPHERE: the lines {@code NIST_1A}, the size of the header, and {@code name -type value} up
 * to {@code end_head}.
 */
final class SphereFile extends PcmFile {
  private static final int PREAMBLE = 16;
  private static final int MAGIC = 8;
  private static final int MAX_HEADER = 1 << 20;

  private final Map<String, String> fields = new HashMap<>();

  SphereFile(KaldiInput in) {
    super(in);
    String size = text(PREAMBLE).substring(MAGIC).strip();
    int length = size.matches("[0-9]+") ? Integer.parseInt(size) : 0;
    if (length < PREAMBLE || length > MAX_HEADER) {
      throw error("the SPHERE header is damaged: its size is " + size);
    }
    text(length - PREAMBLE)
        .lines()
        .takeWhile(line -> !line.startsWith("end_head"))
        .map(line -> line.strip().split("\\s+", 3))
        .filter(parts -> parts.length == 3)
        .forEach(parts -> fields.put(parts[0], parts[2].toLowerCase(Locale.ROOT)));
    String name = fields.getOrDefault("sample_coding", "pcm");
    Coding coding =
        switch (name) {
          case "pcm" -> Coding.SIGNED;
          case "ulaw", "mu-law" -> Coding.MU_LAW;
          case "alaw", "a-law" -> Coding.A_LAW;
          default -> throw new ForeignAudio("SPHERE with the encoding " + name);
        };
    String order = fields.getOrDefault("sample_byte_format", "01");
    if (order.equals("mu-law")) {
      coding = Coding.MU_LAW;
    } else if (!order.matches("0|1|01|10|012|210|0123|3210")) {
      throw new ForeignAudio("SPHERE with the byte format " + order);
    }
    if (fields.getOrDefault("channels_interleaved", "true").equals("false")) {
      throw error("its channels are not interleaved; convert it with sph2pipe");
    }
    rate = (int) Math.min(number("sample_rate", 0), Integer.MAX_VALUE);
    channels = (int) Math.min(number("channel_count", 1), Integer.MAX_VALUE);
    int bytes = (int) Math.min(number("sample_n_bytes", coding == Coding.SIGNED ? 2 : 1), 16);
    describe(coding, bytes, order.startsWith("0") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    long count = number("sample_count", 0);
    // A count of the samples of all channels shows in the size of the file.
    boolean countsAll = count * bytes == in.remaining();
    begin(count == 0 ? UNKNOWN : count * bytes * (countsAll ? 1 : channels));
  }

  private String text(int length) {
    return new String(in.readBytes(length), StandardCharsets.ISO_8859_1);
  }

  private long number(String name, long otherwise) {
    String value = fields.get(name);
    if (value == null) {
      return otherwise;
    }
    if (!value.matches("[0-9]{1,14}(\\.[0-9]*)?")) {
      throw error("the SPHERE header is damaged: " + name + " is " + value);
    }
    return Math.round(Double.parseDouble(value));
  }
}
