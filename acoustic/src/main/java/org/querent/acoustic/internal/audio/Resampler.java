package org.querent.acoustic.internal.audio;

import java.math.BigInteger;

/** Changes the sample rate with a polyphase, Kaiser-windowed sinc filter that adds no delay. */
public final class Resampler implements SampleStream {
  /** With these the filter is flat to 90% of the lower Nyquist rate, and 80 dB down beyond it. */
  private static final int ZERO_CROSSINGS = 48;

  private static final double CUTOFF = 0.95;
  private static final double KAISER_BETA = 7.9;

  /** Rates with no simple ratio share filters, at an error in time of under 1/2048 sample. */
  private static final int MAX_PHASES = 2048;

  private static final int LANES = 4;

  private final SampleStream source;
  private final int rate;
  private final double bandwidth;
  private final int radius;
  private final float[][] filters;
  private final SampleWindow window;
  private long produced;

  private Resampler(SampleStream source, int rate) {
    this.source = source;
    this.rate = rate;
    double ratio = Math.min(1, (double) rate / source.rate());
    int common = BigInteger.valueOf(rate).gcd(BigInteger.valueOf(source.rate())).intValue();
    bandwidth = CUTOFF * ratio;
    radius = LANES * (int) Math.ceil(ZERO_CROSSINGS / bandwidth / LANES);
    filters = new float[Math.min(rate / common, MAX_PHASES)][];
    window = new SampleWindow(source, 2 * radius);
  }

  /** The stream at {@code rate}, which is the stream itself if it has that rate. */
  public static SampleStream to(int rate, SampleStream source) {
    return source.rate() == rate ? source : new Resampler(source, rate);
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public int rate() {
    return rate;
  }

  /** The samples that can be read while the source has given only {@code inputs}. */
  public long outputs(long inputs) {
    return (inputs - radius - 1) * rate / source.rate();
  }

  @Override
  public int read(float[] out, int offset, int count) {
    for (int i = 0; i < count; i++, produced++) {
      long time = produced * source.rate();
      int at = window.moveTo(time / rate - radius + 1);
      if (time / rate >= window.length()) {
        return i == 0 ? -1 : i;
      }
      out[offset + i] = dot(filter((int) (time % rate * filters.length / rate)), at);
    }
    return count;
  }

  /** Separate sums, so that each addition need not wait for the one before. */
  private float dot(float[] taps, int at) {
    float[] samples = window.samples();
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    for (int i = 0; i < taps.length; i += LANES) {
      a += taps[i] * samples[at + i];
      b += taps[i + 1] * samples[at + i + 1];
      c += taps[i + 2] * samples[at + i + 2];
      d += taps[i + 3] * samples[at + i + 3];
    }
    return a + b + c + d;
  }

  private float[] filter(int phase) {
    if (filters[phase] == null) {
      float[] taps = new float[2 * radius];
      double gain = bandwidth / bessel(KAISER_BETA);
      for (int i = 0; i < taps.length; i++) {
        double distance = i - radius + 1 - (double) phase / filters.length;
        double angle = Math.PI * bandwidth * distance;
        double taper = Math.sqrt(1 - distance * distance / radius / radius);
        double sinc = angle == 0 ? 1 : Math.sin(angle) / angle;
        taps[i] = (float) (gain * sinc * bessel(KAISER_BETA * taper));
      }
      filters[phase] = taps;
    }
    return filters[phase];
  }

  /** The modified Bessel function I0, by its power series. */
  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-9 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
