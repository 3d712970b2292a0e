package org.querent.acoustic.internal;

import org.querent.acoustic.AcousticScores;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Matrix;

/** Scores that another program computed. Each frame is checked as it is read, to read it once. */
public final class StoredScores implements AcousticScores {
  private final Matrix matrix;
  private final int width;
  private final String source;

  public StoredScores(Matrix matrix, int width, String source) {
    if (matrix.rows() > 0 && matrix.columns() != width) {
      throw new QuerentException(
          source,
          "the scores have a width of "
              + matrix.columns()
              + ", and the model has "
              + width
              + " pdfs");
    }
    this.matrix = matrix;
    this.width = width;
    this.source = source;
  }

  @Override
  public int frames() {
    return matrix.rows();
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public void logLikelihoods(int frame, float[] out) {
    matrix.read(frame, out);
    for (int pdf = 0; pdf < width; pdf++) {
      if (!(out[pdf] < Float.POSITIVE_INFINITY)) {
        throw new QuerentException(
            source, "frame " + frame, "the score of pdf " + pdf + " is " + out[pdf]);
      }
    }
  }
}
