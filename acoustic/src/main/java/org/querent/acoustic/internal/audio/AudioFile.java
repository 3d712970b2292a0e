package org.querent.acoustic.internal.audio;

import java.util.Arrays;
import java.util.function.Consumer;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** A sound file of any format, told by its content and decoded a block at a time. */
public abstract class AudioFile implements SampleStream {
  /** In place of a channel: the mean of them all. */
  public static final int MIXED = -1;

  /** Some editors write floats on the scale of integers, but none goes beyond this. */
  private static final float MAX_FLOAT = 1e10f;

  final KaldiInput in;
  int rate;
  int channels;

  /** The current block, with the channels interleaved. */
  float[] block = new float[0];

  /** Whether the sound is a value of an archive, and so ends where its header says. */
  boolean embedded;

  private Consumer<QuerentException> doubts = AudioFile::refuse;
  private boolean doubted;
  private int channel = MIXED;
  private int next;
  private int limit;
  private boolean started;
  private boolean ended;

  AudioFile(KaldiInput in) {
    this.in = in;
  }

  /** Reads the header. The caller closes {@code in}. Any damage is an error. */
  public static AudioFile open(KaldiInput in, int channel) {
    return open(in, channel, AudioFile::refuse);
  }

  /** As {@link #open(KaldiInput, int)}, but damage that a player would skip is a warning. */
  public static AudioFile open(KaldiInput in, int channel, Progress progress) {
    Consumer<QuerentException> warn = doubt -> progress.warn(String.valueOf(doubt.getMessage()));
    return open(in, channel, warn);
  }

  private static AudioFile open(KaldiInput in, int channel, Consumer<QuerentException> doubts) {
    boolean embedded = in.position() > 0;
    AudioFile file = Formats.open(in, embedded, doubts);
    if (file.rate < MIN_RATE || file.rate > MAX_RATE) {
      throw file.error("a sample rate of " + file.rate + " Hz is out of range");
    }
    if (channel >= file.channels) {
      throw file.error(
          "there is no channel " + channel + "; it has " + file.channels + ", counted from 0");
    }
    file.channel = channel;
    file.embedded = embedded;
    file.doubts = doubts;
    return file;
  }

  /** Whether audio that needs no other program is next in {@code in}. It reads nothing. */
  public static boolean isNext(KaldiInput in) {
    return Formats.isNext(in);
  }

  private static void refuse(QuerentException doubt) {
    throw doubt;
  }

  /** Fills {@link #block}, and returns the number of samples for each channel, or 0 at the end. */
  abstract int decodeBlock();

  final QuerentException error(String cause) {
    return new QuerentException(in.name(), cause);
  }

  /** Reports the first damage that decoding can go on after. */
  final void doubt(String cause) {
    if (!doubted) {
      doubted = true;
      doubts.accept(error(cause));
    }
  }

  /** A sample whose full scale is 1, on the scale of the stream. */
  final float scaled(double value) {
    if (!(Math.abs(value) <= MAX_FLOAT)) {
      throw error("a sample is " + value + "; the file is damaged");
    }
    return (float) value * FULL_SCALE;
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
      int decoded = ended ? 0 : decodeBlock();
      if (decoded == 0 && !started) {
        throw error("the file is empty after its header; it holds no samples");
      }
      started = true;
      ended = decoded == 0;
      if (ended) {
        return -1;
      }
      next = 0;
      limit = decoded;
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
