package org.querent.acoustic.internal.audio;

/** Mono sound that is read once, on the scale of 16-bit samples. */
public interface SampleStream {
  /** The size of a full-scale sample. */
  float FULL_SCALE = 32768;

  int MIN_RATE = 1000;
  int MAX_RATE = 768_000;

  /** What to call the sound in a message. */
  String name();

  /** Samples a second. */
  int rate();

  /** Reads between 1 and {@code count} samples, and returns their number, or -1 at the end. */
  int read(float[] out, int offset, int count);
}
