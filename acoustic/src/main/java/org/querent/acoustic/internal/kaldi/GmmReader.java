package org.querent.acoustic.internal.kaldi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.acoustic.internal.gaussian.DiagonalMixtures;
import org.querent.acoustic.internal.gaussian.Gaussian;
import org.querent.acoustic.internal.gaussian.Mixtures;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Matrix;
import org.querent.io.internal.kaldi.MatrixReader;

/** Reads the diagonal GMMs that follow the transition model in a final.mdl. */
final class GmmReader {
  /** Stands for the log of a weight of zero, and keeps infinities out of the sums. */
  private static final double UNUSED = -1e20;

  private GmmReader() {}

  /** Reads from {@code <NUMPDFS>} on. */
  static Mixtures read(KaldiInput in, int dimension, int pdfsNeeded) {
    in.expect("<NUMPDFS>");
    int count = in.readInt();
    if (count < Math.max(pdfsNeeded, 1) || dimension == 0) {
      throw in.error("there are " + count + " GMMs, and the transitions use " + pdfsNeeded);
    }
    List<Gaussian[]> pdfs = new ArrayList<>();
    while (pdfs.size() < count) {
      in.setContext("pdf " + pdfs.size());
      pdfs.add(mixture(in, dimension));
    }
    int[] columns = new int[dimension];
    Arrays.setAll(columns, column -> column);
    return new DiagonalMixtures(pdfs, columns);
  }

  /** Weights, means over variances, and inverse variances. The stored constants are redundant. */
  private static Gaussian[] mixture(KaldiInput in, int dimension) {
    expectEither(in, "<DiagGMM>", "<DiagGMMBegin>");
    if (expectEither(in, "<GCONSTS>", "<WEIGHTS>")) {
      MatrixReader.readVector(in);
      in.expect("<WEIGHTS>");
    }
    float[] weights = MatrixReader.readVector(in);
    float[][] means = rows(in, "<MEANS_INVVARS>", weights.length, dimension);
    float[][] variances = rows(in, "<INV_VARS>", weights.length, dimension);
    expectEither(in, "</DiagGMM>", "<DiagGMMEnd>");
    Gaussian[] gaussians = new Gaussian[weights.length];
    for (int g = 0; g < gaussians.length; g++) {
      if (!(weights[g] >= 0 && Float.isFinite(weights[g]) && invert(means[g], variances[g]))) {
        throw in.error("a weight, mean or variance is negative or not a number");
      }
      gaussians[g] =
          new Gaussian(means[g], variances[g], 0, Math.max(Math.log(weights[g]), UNUSED));
    }
    return gaussians;
  }

  private static boolean invert(float[] means, float[] variances) {
    boolean sound = true;
    for (int d = 0; d < means.length; d++) {
      means[d] /= variances[d];
      variances[d] = 1 / variances[d];
      sound &= variances[d] > 0 && Float.isFinite(variances[d] + means[d]);
    }
    return sound;
  }

  private static float[][] rows(KaldiInput in, String token, int rows, int columns) {
    in.expect(token);
    Matrix matrix = MatrixReader.INSTANCE.read(in);
    if (rows == 0 || matrix.rows() != rows || matrix.columns() != columns) {
      throw in.error(token + " does not have " + rows + " rows of " + columns);
    }
    return matrix.toArray();
  }

  private static boolean expectEither(KaldiInput in, String first, String second) {
    String token = in.readToken();
    if (!token.equals(first) && !token.equals(second)) {
      throw in.unexpected(token, first);
    }
    return token.equals(first);
  }
}
