package org.querent.acoustic.internal.gaussian;

import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.Matrix;

/** A Gaussian mixture for each pdf. Immutable. */
public interface Mixtures {
  int pdfCount();

  /** Scores that are computed as they are read. */
  AcousticScores scores(Matrix features);
}
