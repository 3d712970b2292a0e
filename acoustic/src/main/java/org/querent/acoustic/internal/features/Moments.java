package org.querent.acoustic.internal.features;

import org.querent.io.internal.kaldi.Matrix;

/** The sums behind cepstral mean and variance normalization (CMVN). */
public final class Moments {
  private static final double MIN_VARIANCE = 1e-20;

  private final double[] sums;
  private final double[] squares;
  private long count;

  /** Starts with the frames of one utterance. */
  public Moments(Features features) {
    sums = new double[features.width()];
    squares = new double[features.width()];
    add(features);
  }

  /** Adds the frames of another utterance of the same width, but for its pauses. */
  public void add(Features features) {
    for (int frame = 0; frame < features.rows().length; frame++) {
      if (!features.pauses().get(frame)) {
        float[] row = features.rows()[frame];
        for (int i = 0; i < sums.length; i++) {
          sums[i] += row[i];
          squares[i] += (double) row[i] * row[i];
        }
        count++;
      }
    }
  }

  /** A view of the features less the mean, and with {@code variance} also over the deviation. */
  public Matrix normalize(Features features, boolean variance) {
    float[] means = new float[sums.length];
    float[] scales = new float[sums.length];
    double frames = Math.max(count, 1);
    for (int i = 0; i < sums.length; i++) {
      double mean = sums[i] / frames;
      double spread = Math.max(squares[i] / frames - mean * mean, MIN_VARIANCE);
      means[i] = (float) mean;
      scales[i] = variance ? (float) (1 / Math.sqrt(spread)) : 1;
    }
    return new Normalized(features.rows(), means, scales);
  }

  private record Normalized(float[][] raw, float[] means, float[] scales) implements Matrix {
    @Override
    public int rows() {
      return raw.length;
    }

    @Override
    public int columns() {
      return means.length;
    }

    @Override
    public void read(int row, float[] out) {
      float[] values = raw[row];
      for (int i = 0; i < means.length; i++) {
        out[i] = (values[i] - means[i]) * scales[i];
      }
    }
  }
}
