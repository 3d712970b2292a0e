package org.querent.acoustic.internal.features;

/**
 * The squared magnitude of a real signal's Fourier transform. A size that is a power of two takes a
 * complex FFT of half the size; any other is summed directly. An instance serves one thread.
 */
public final class PowerSpectrum {
  private final int size;
  private final double[] cosines;
  private final double[] sines;
  private final double[] real;
  private final double[] imaginary;

  /** For frames of {@code size} samples, which is at least 8. */
  public PowerSpectrum(int size) {
    this.size = size;
    cosines = new double[size];
    sines = new double[size];
    for (int i = 0; i < size; i++) {
      cosines[i] = Math.cos(2 * Math.PI * i / size);
      sines[i] = -Math.sin(2 * Math.PI * i / size);
    }
    real = new double[size / 2];
    imaginary = new double[size / 2];
  }

  /** Writes the bins below the Nyquist rate to {@code power[0, size / 2)}. */
  public void compute(double[] frame, double[] power) {
    if (Integer.bitCount(size) != 1) {
      sumDirectly(frame, power);
      return;
    }
    int half = size / 2;
    int shift = Integer.numberOfLeadingZeros(half) + 1;
    // Even samples are the real parts and odd ones the imaginary; this is the first stage too.
    for (int i = 0; i < half; i += 2) {
      int from = 2 * (Integer.reverse(i) >>> shift);
      real[i] = frame[from] + frame[from + half];
      real[i + 1] = frame[from] - frame[from + half];
      imaginary[i] = frame[from + 1] + frame[from + half + 1];
      imaginary[i + 1] = frame[from + 1] - frame[from + half + 1];
    }
    for (int span = 2; span < half; span *= 2) {
      butterflies(span);
    }
    for (int bin = 0; bin < half; bin++) {
      int mirror = (half - bin) & (half - 1);
      double oddReal = imaginary[bin] + imaginary[mirror];
      double oddImaginary = real[mirror] - real[bin];
      double re = real[bin] + real[mirror] + oddReal * cosines[bin] - oddImaginary * sines[bin];
      double im =
          imaginary[bin] - imaginary[mirror] + oddReal * sines[bin] + oddImaginary * cosines[bin];
      power[bin] = (re * re + im * im) / 4;
    }
  }

  private void butterflies(int span) {
    int stride = size / (2 * span);
    for (int i = 0; i < real.length / 2; i++) {
      int offset = i & (span - 1);
      int low = 2 * i - offset;
      int high = low + span;
      double cosine = cosines[offset * stride];
      double sine = sines[offset * stride];
      double re = real[high] * cosine - imaginary[high] * sine;
      double im = real[high] * sine + imaginary[high] * cosine;
      real[high] = real[low] - re;
      imaginary[high] = imaginary[low] - im;
      real[low] += re;
      imaginary[low] += im;
    }
  }

  private void sumDirectly(double[] frame, double[] power) {
    for (int bin = 0; bin < size / 2; bin++) {
      double re = 0;
      double im = 0;
      int angle = 0;
      for (int i = 0; i < size; i++) {
        re += frame[i] * cosines[angle];
        im += frame[i] * sines[angle];
        angle += angle + bin < size ? bin : bin - size;
      }
      power[bin] = re * re + im * im;
    }
  }
}
