package org.querent.acoustic;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import org.querent.acoustic.internal.audio.AudioFile;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** Mono sound in memory, immutable. Any rate from 1 to 768 kHz suits any model. */
public final class Audio {
  private static final int MAX_SAMPLES = Integer.MAX_VALUE - 8;
  private static final float MAX_SIZE = 1e10f;

  private final float[] samples;
  private final int sampleRate;

  private Audio(float[] samples, int sampleRate) {
    if (sampleRate < SampleStream.MIN_RATE || sampleRate > SampleStream.MAX_RATE) {
      throw new IllegalArgumentException("a sample rate of " + sampleRate + " Hz is out of range");
    }
    this.samples = samples;
    this.sampleRate = sampleRate;
  }

  /**
   * Reads a WAV, FLAC, MP3, Ogg Vorbis, AIFF or SPHERE file, or any other that ffmpeg reads if that
   * is installed, and mixes its channels down.
   *
   * @throws QuerentException if the file is missing, empty, damaged or not audio
   */
  public static Audio read(Path file) {
    try (KaldiInput in = KaldiInput.open(file)) {
      SampleStream stream = AudioFile.open(in, AudioFile.MIXED);
      float[] samples = new float[1 << 16];
      int length = 0;
      for (int count = 0;
          count >= 0;
          count = stream.read(samples, length, samples.length - length)) {
        length += count;
        if (length == MAX_SAMPLES) {
          throw new QuerentException(file, "the recording is too long to hold in memory");
        }
        if (length == samples.length) {
          samples = Arrays.copyOf(samples, (int) Math.min(2L * length, MAX_SAMPLES));
        }
      }
      for (int i = 0; i < length; i++) {
        samples[i] /= SampleStream.FULL_SCALE;
      }
      return new Audio(Arrays.copyOf(samples, length), stream.rate());
    }
  }

  /**
   * Copies samples whose full scale is 1.
   *
   * @throws IllegalArgumentException if the rate is out of range or a sample is not a real number
   */
  public static Audio of(float[] samples, int sampleRate) {
    float[] copy = samples.clone();
    for (int i = 0; i < copy.length; i++) {
      if (!(Math.abs(copy[i]) <= MAX_SIZE)) {
        throw new IllegalArgumentException("sample " + i + " is " + copy[i]);
      }
    }
    return new Audio(copy, sampleRate);
  }

  /**
   * Copies 16-bit samples.
   *
   * @throws IllegalArgumentException if the rate is out of range
   */
  public static Audio of(short[] samples, int sampleRate) {
    float[] scaled = new float[samples.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = samples[i] / SampleStream.FULL_SCALE;
    }
    return new Audio(scaled, sampleRate);
  }

  /** A read-only view of the samples, whose full scale is 1. */
  public FloatBuffer samples() {
    return FloatBuffer.wrap(samples).asReadOnlyBuffer();
  }

  /** Samples a second. */
  public int sampleRate() {
    return sampleRate;
  }

  /** The length in seconds. */
  public double seconds() {
    return (double) samples.length / sampleRate;
  }
}
