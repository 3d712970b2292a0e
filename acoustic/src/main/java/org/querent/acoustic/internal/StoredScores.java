package org.querent.acoustic.internal;

import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.Matrix;

/** A matrix as scores. The search checks each number as it reads it. */
public record StoredScores(Matrix matrix) implements AcousticScores {
  @Override
  public int frames() {
    return matrix.rows();
  }

  @Override
  public int width() {
    return matrix.columns();
  }

  @Override
  public void logLikelihoods(int frame, float[] out) {
    matrix.read(frame, out);
  }
}
