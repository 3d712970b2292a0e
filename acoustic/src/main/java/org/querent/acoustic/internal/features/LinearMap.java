package org.querent.acoustic.internal.features;

import java.util.Arrays;
import org.querent.io.internal.kaldi.Matrix;

/**
 * A matrix that skips the zeros at each row's ends: a filter bank, a cosine transform or an LDA.
 */
public final class LinearMap {
  private final int inputs;
  private final int[] starts;
  private final double[][] weights;

  /** The weight of an input in an output. */
  @FunctionalInterface
  public interface Weights {
    double of(int output, int input);
  }

  public LinearMap(int outputs, int inputs, Weights all) {
    this.inputs = inputs;
    starts = new int[outputs];
    weights = new double[outputs][];
    double[] row = new double[inputs];
    for (int output = 0; output < outputs; output++) {
      int start = inputs;
      int end = 0;
      for (int input = 0; input < inputs; input++) {
        row[input] = all.of(output, input);
        if (row[input] != 0) {
          start = Math.min(start, input);
          end = input + 1;
        }
      }
      starts[output] = Math.min(start, end);
      weights[output] = Arrays.copyOfRange(row, starts[output], end);
    }
  }

  public int inputs() {
    return inputs;
  }

  public int outputs() {
    return weights.length;
  }

  public void apply(double[] in, double[] out) {
    for (int output = 0; output < weights.length; output++) {
      double[] row = weights[output];
      int start = starts[output];
      double sum = 0;
      for (int i = 0; i < row.length; i++) {
        sum += row[i] * in[start + i];
      }
      out[output] = sum;
    }
  }

  /** A view that maps each row. If the rows are one too short, the last input is a constant 1. */
  public Matrix apply(Matrix input) {
    float[] stored = new float[input.columns()];
    double[] in = new double[inputs];
    double[] mapped = new double[outputs()];
    in[inputs - 1] = 1;
    return new Matrix() {
      @Override
      public int rows() {
        return input.rows();
      }

      @Override
      public int columns() {
        return mapped.length;
      }

      @Override
      public void read(int row, float[] out) {
        input.read(row, stored);
        for (int i = 0; i < stored.length; i++) {
          in[i] = stored[i];
        }
        apply(in, mapped);
        for (int i = 0; i < mapped.length; i++) {
          out[i] = (float) mapped[i];
        }
      }
    };
  }
}
