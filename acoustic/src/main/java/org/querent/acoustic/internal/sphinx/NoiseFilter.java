package org.querent.acoustic.internal.sphinx;

/**
 * Sphinx's noise removal, after Kim and Stern's power-normalized cepstra: it tracks the lower
 * envelope of each mel band, and scales the band by the share of its power above that. It also
 * tells how far a frame stands above the noise. An instance follows one utterance.
 */
final class NoiseFilter {
  private static final double POWER_MEMORY = 0.7;
  private static final double RISING_MEMORY = 0.995;
  private static final double FALLING_MEMORY = 0.5;
  private static final double PEAK_DECAY = 0.85;
  private static final double MASKED_SHARE = 0.2;
  private static final double MAX_GAIN = 20;
  private static final int SMOOTHING_RADIUS = 4;

  /** Speech lies within this many nats of the loudness of recent peaks. */
  private static final double SPEECH_RANGE = 8;

  private static final double LOUDER_MEMORY = 0.9;
  private static final double SOFTER_MEMORY = 0.9995;

  private final double minRatio;
  private final double[] power;
  private final double[] noise;
  private final double[] floor;
  private final double[] peak;
  private final double[] gain;
  private double loudness;
  private boolean loud;
  private boolean started;

  /** A band stands above the noise if it does so by {@code threshold} nats. */
  NoiseFilter(int bands, double threshold) {
    minRatio = Math.exp(threshold);
    power = new double[bands];
    noise = new double[bands];
    floor = new double[bands];
    peak = new double[bands];
    gain = new double[bands];
  }

  /** Takes in the next frame's mel energies, and returns whether one stands above the noise. */
  boolean track(double[] energies) {
    boolean aboveNoise = false;
    double total = 0;
    for (int band = 0; band < power.length; band++) {
      if (!started) {
        power[band] = energies[band];
        noise[band] = energies[band] / MAX_GAIN;
        floor[band] = noise[band];
      }
      power[band] = blend(power[band], energies[band], POWER_MEMORY);
      noise[band] = lowerEnvelope(noise[band], power[band]);
      aboveNoise |= power[band] >= minRatio * noise[band];
      double signal = Math.max(power[band] - noise[band], 1);
      total += signal;
      floor[band] = lowerEnvelope(floor[band], signal);
      peak[band] *= PEAK_DECAY;
      double masked = signal < PEAK_DECAY * peak[band] ? peak[band] * MASKED_SHARE : signal;
      peak[band] = Math.max(peak[band], signal);
      double share = Math.max(masked, floor[band]) / power[band];
      gain[band] = Math.max(1 / MAX_GAIN, Math.min(share, MAX_GAIN));
    }
    started = true;
    double level = Math.log(total);
    loudness = blend(loudness, level, level > loudness ? LOUDER_MEMORY : SOFTER_MEMORY);
    loud = level >= loudness - SPEECH_RANGE;
    return aboveNoise;
  }

  /** Whether the frame that was tracked last is about as loud as recent speech. */
  boolean isLoud() {
    return loud;
  }

  /** Removes the noise from the frame that was tracked last. */
  void apply(double[] energies) {
    for (int band = 0; band < gain.length; band++) {
      int from = Math.max(band - SMOOTHING_RADIUS, 0);
      int to = Math.min(band + SMOOTHING_RADIUS + 1, gain.length);
      double sum = 0;
      for (int i = from; i < to; i++) {
        sum += gain[i];
      }
      energies[band] *= sum / (to - from);
    }
  }

  private static double lowerEnvelope(double envelope, double value) {
    return blend(envelope, value, value >= envelope ? RISING_MEMORY : FALLING_MEMORY);
  }

  private static double blend(double old, double value, double memory) {
    return memory * old + (1 - memory) * value;
  }
}
