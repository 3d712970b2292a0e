package org.querent.acoustic.internal.audio;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** A WAV or FLAC file, told by its content and decoded a block at a time. */
public abstract class AudioFile implements SampleStream {
  /** In place of a channel: the mean of them all. */
  public static final int MIXED = -1;

  private static final Set<String> MAGIC_WORDS = Set.of("fLaC", "RIFF", "RIFX", "RF64");
  private static final int ID3_HEADER = 10;

  final KaldiInput in;
  int rate;
  int channels;

  /** The current block, with the channels interleaved. */
  float[] block = new float[0];

  private int channel = MIXED;
  private int next;
  private int limit;
  private boolean started;

  AudioFile(KaldiInput in) {
    this.in = in;
  }

  /** Reads the header. The caller closes {@code in}. */
  public static AudioFile open(KaldiInput in, int channel) {
    long start = in.position();
    skipTag(in);
    String head = new String(in.peek(8), StandardCharsets.ISO_8859_1);
    if (!isNext(in)) {
      throw new QuerentException(in.name(), whyNot(head, in.position() > start));
    }
    AudioFile file = head.startsWith("fLaC") ? new FlacFile(in) : new WavFile(in);
    if (file.rate < MIN_RATE || file.rate > MAX_RATE) {
      throw file.error("a sample rate of " + file.rate + " Hz is out of range");
    }
    if (channel >= file.channels) {
      throw file.error("there is no channel " + channel + "; they count from 0");
    }
    file.channel = channel;
    return file;
  }

  /** Whether WAV or FLAC is next in {@code in}. It reads nothing. */
  public static boolean isNext(KaldiInput in) {
    return MAGIC_WORDS.contains(new String(in.peek(4), StandardCharsets.ISO_8859_1));
  }

  /** Taggers put ID3 before FLAC too. Its size is in four bytes of seven bits. */
  private static void skipTag(KaldiInput in) {
    byte[] head = in.peek(ID3_HEADER);
    if (head.length == ID3_HEADER && head[0] == 'I' && head[1] == 'D' && head[2] == '3') {
      int size = 0;
      for (int i = ID3_HEADER - 4; i < ID3_HEADER; i++) {
        size = (size << 7) | (head[i] & 0x7f);
      }
      in.pass((long) ID3_HEADER + size);
    }
  }

  private static String whyNot(String head, boolean tagged) {
    if (head.isEmpty()) {
      return tagged ? "the file is cut short" : "the file is empty";
    }
    String kind;
    if (tagged || head.matches("(?s)\377[\342\343\362\363\372\373].*")) {
      kind = "MP3";
    } else if (head.startsWith("OggS")) {
      kind = "Ogg";
    } else if (head.endsWith("ftyp")) {
      kind = "MP4";
    } else if (head.startsWith("NIST_1A")) {
      kind = "NIST SPHERE";
    } else if (head.startsWith("FORM")) {
      kind = "AIFF";
    } else {
      return "this is not WAV or FLAC audio";
    }
    return "this is " + kind + " audio; convert it to WAV or FLAC, for example with ffmpeg";
  }

  /** Fills {@link #block}, and returns the number of samples for each channel, or 0 at the end. */
  abstract int decodeBlock();

  final QuerentException error(String cause) {
    return new QuerentException(in.name(), cause);
  }

  @Override
  public final String name() {
    return in.name();
  }

  @Override
  public final int rate() {
    return rate;
  }

  @Override
  public final int read(float[] out, int offset, int count) {
    if (next == limit) {
      next = 0;
      limit = decodeBlock();
      if (limit == 0 && !started) {
        throw error("the file is empty after its header; it holds no samples");
      }
      started = true;
      if (limit == 0) {
        return -1;
      }
    }
    int length = Math.min(count, limit - next);
    if (channels == 1) {
      System.arraycopy(block, next, out, offset, length);
    } else {
      int first = Math.max(channel, 0);
      int used = channel == MIXED ? channels : 1;
      Arrays.fill(out, offset, offset + length, 0);
      for (int c = first; c < first + used; c++) {
        for (int i = 0; i < length; i++) {
          out[offset + i] += block[(next + i) * channels + c] / used;
        }
      }
    }
    next += length;
    return length;
  }
}
