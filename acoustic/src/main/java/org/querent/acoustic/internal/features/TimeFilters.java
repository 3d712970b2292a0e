package org.querent.acoustic.internal.features;

import java.util.Arrays;
import org.querent.io.internal.kaldi.Matrix;

/**
 * Deltas and splicing: each output frame is the input, filtered along time by each filter in turn.
 * The first and last frames stand in for those beyond the ends.
 *
 * @param taps for each filter, the weights of the frames from {@code before} frames ago onwards
 */
public record TimeFilters(int before, float[][] taps) {
  /** Kaldi's deltas: the slope of the regression line over {@code window} frames on each side. */
  public static TimeFilters deltas(int order, int window) {
    int radius = order * window;
    float[][] taps = new float[order + 1][2 * radius + 1];
    taps[0][radius] = 1;
    float sumOfSquares = window * (window + 1) * (2 * window + 1) / 3f;
    for (int level = 1; level <= order; level++) {
      for (int at = window; at <= 2 * radius - window; at++) {
        for (int step = -window; step <= window; step++) {
          taps[level][at + step] += taps[level - 1][at] * step / sumOfSquares;
        }
      }
    }
    return new TimeFilters(radius, taps);
  }

  /** Neighbouring frames side by side. */
  public static TimeFilters splice(int left, int right) {
    float[][] taps = new float[left + 1 + right][left + 1 + right];
    for (int i = 0; i < taps.length; i++) {
      taps[i][i] = 1;
    }
    return new TimeFilters(left, taps);
  }

  /** A view that computes each frame as it is read. */
  public Matrix apply(Matrix input) {
    int width = input.columns();
    float[] neighbour = new float[width];
    return new Matrix() {
      @Override
      public int rows() {
        return input.rows();
      }

      @Override
      public int columns() {
        return width * taps.length;
      }

      @Override
      public void read(int row, float[] out) {
        Arrays.fill(out, 0, columns(), 0);
        for (int tap = 0; tap < taps[0].length; tap++) {
          input.read(Math.max(0, Math.min(row + tap - before, rows() - 1)), neighbour);
          for (int filter = 0; filter < taps.length; filter++) {
            float weight = taps[filter][tap];
            if (weight != 0) {
              for (int i = 0; i < width; i++) {
                out[filter * width + i] += weight * neighbour[i];
              }
            }
          }
        }
      }
    };
  }
}
