package org.querent.acoustic.internal.live;

/**
 * Tells sound from background noise by its energy, a frame at a time and without looking ahead.
 * Levels are natural logs of energy, so 1 is about 4 dB.
 */
final class Loudness {
  /** Steady noise stays within this of its lowest level. */
  private static final double AUDIBLE = 1;

  /** Speech lies within this of its own peaks; a breath or a rustle in a pause does not. */
  private static final double SPEECH_RANGE = 8;

  /**
   * A shorter pause belongs to the speech, as it did in the utterances that a model learnt from.
   */
  private static final double HANGOVER_SECONDS = 0.5;

  private static final double LEVEL_SECONDS = 0.035;
  private static final double FLOOR_SECONDS = 2;
  private static final double PEAK_SECONDS = 20;

  private final double frameShift;
  private double level = Double.NaN;
  private double floor;
  private double peak;
  private boolean audible;
  private double sinceSpeech = Double.POSITIVE_INFINITY;
  private boolean blank;

  Loudness(double frameShift) {
    this.frameShift = frameShift;
  }

  /** Takes in the next frame, whose energy is 0 for digital silence. */
  void add(double energy) {
    blank = energy == 0;
    audible = false;
    sinceSpeech += frameShift;
    if (blank) {
      return;
    }
    double now = Math.log(energy);
    if (Double.isNaN(level)) {
      level = now;
      floor = now;
      peak = now;
    }
    level = towards(level, now, LEVEL_SECONDS);
    floor = Math.min(level, towards(floor, level, FLOOR_SECONDS));
    peak = Math.max(level, towards(peak, level, PEAK_SECONDS));
    audible = level > floor + AUDIBLE;
    if (audible && level > peak - SPEECH_RANGE) {
      sinceSpeech = 0;
    }
  }

  /** Whether the last frame stands out of the noise at all. */
  boolean isAudible() {
    return audible;
  }

  /** Whether the last frame should count towards the mean of the speech. */
  boolean isSpeech() {
    return !blank && sinceSpeech < HANGOVER_SECONDS;
  }

  private double towards(double value, double target, double seconds) {
    return value + (target - value) * frameShift / (frameShift + seconds);
  }
}
