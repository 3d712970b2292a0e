package org.querent.acoustic.internal.gaussian;

/**
 * The log densities of about a thousand diagonal Gaussians, for a block of frames.
 *
 * <p>A log density is {@code constant - sum((x * scale - shift)^2)}, which unlike the expanded
 * square does not cancel. Each dimension has arrays of its own, indexed by Gaussian, because Java
 * 17 vectorizes only short loops in which all arrays share one index: two dimensions in a loop
 * vectorize, and three do not. Those four arrays stay in the first-level cache for the whole block.
 * There is no {@code Math.fma}, which is emulated with BigDecimal on a processor without it.
 */
final class GaussianBank {
  /** Long enough to hide a vector loop's scalar start and end, and short enough for the cache. */
  static final int PREFERRED_SIZE = 1536;

  /** The frames that are scored at once. */
  static final int BLOCK = 8;

  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  private final int[] columns;
  private final float[] constants;
  private final float[][] scales;
  private final float[][] shifts;

  /** Gaussians over the given columns of a feature vector. */
  GaussianBank(Gaussian[] gaussians, int[] columns) {
    this.columns = columns;
    constants = new float[gaussians.length];
    scales = new float[columns.length][gaussians.length];
    shifts = new float[columns.length][gaussians.length];
    for (int g = 0; g < gaussians.length; g++) {
      put(g, gaussians[g]);
    }
  }

  private void put(int g, Gaussian gaussian) {
    double logDeterminant = 0;
    double product = 1;
    for (int d = 0; d < columns.length; d++) {
      double variance = gaussian.variances()[gaussian.offset() + d];
      scales[d][g] = (float) Math.sqrt(0.5 / variance);
      shifts[d][g] = gaussian.means()[gaussian.offset() + d] * scales[d][g];
      // A logarithm for each parameter would be most of the time that loading takes.
      product *= variance;
      if (product < 1e-200 || product > 1e200 || d == columns.length - 1) {
        logDeterminant += Math.log(product);
        product = 1;
      }
    }
    constants[g] =
        (float) (gaussian.logWeight() - (logDeterminant + columns.length * LOG_TWO_PI) / 2);
  }

  int size() {
    return constants.length;
  }

  /**
   * Writes the weighted log densities of {@code frames[f]} to {@code out[f]}, for the first few.
   */
  void score(float[][] frames, int count, float[][] out) {
    int odd = columns.length % 2;
    for (int f = 0; f < count; f++) {
      if (odd == 1) {
        startWith(frames[f][columns[0]], out[f]);
      } else {
        System.arraycopy(constants, 0, out[f], 0, constants.length);
      }
    }
    for (int d = odd; d < columns.length; d += 2) {
      for (int f = 0; f < count; f++) {
        subtractPair(d, frames[f][columns[d]], frames[f][columns[d + 1]], out[f]);
      }
    }
  }

  private void startWith(float x, float[] out) {
    float[] start = constants;
    float[] scale = scales[0];
    float[] shift = shifts[0];
    for (int g = 0; g < start.length; g++) {
      float distance = x * scale[g] - shift[g];
      out[g] = start[g] - distance * distance;
    }
  }

  private void subtractPair(int d, float x, float y, float[] out) {
    float[] scaleX = scales[d];
    float[] shiftX = shifts[d];
    float[] scaleY = scales[d + 1];
    float[] shiftY = shifts[d + 1];
    for (int g = 0; g < scaleX.length; g++) {
      float first = x * scaleX[g] - shiftX[g];
      float second = y * scaleY[g] - shiftY[g];
      out[g] -= first * first + second * second;
    }
  }
}
