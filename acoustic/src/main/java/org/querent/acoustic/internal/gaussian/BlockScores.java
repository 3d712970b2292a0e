package org.querent.acoustic.internal.gaussian;

import java.util.Objects;
import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.Matrix;

/** Scores whose densities are computed for a block of frames, to read the model once a block. */
abstract class BlockScores implements AcousticScores {
  private final Matrix features;
  private final int width;
  private final float[][] block;
  private int first;
  private int count;

  BlockScores(Matrix features, int width) {
    this.features = features;
    this.width = width;
    this.block = new float[Math.min(GaussianBank.BLOCK, features.rows())][features.columns()];
  }

  /** Computes and keeps the densities of the first {@code count} of {@code frames}. */
  abstract void computeDensities(float[][] frames, int count);

  /** Turns the kept densities of one of those frames into its scores, and leaves them intact. */
  abstract void mix(int index, float[] out);

  @Override
  public final int frames() {
    return features.rows();
  }

  @Override
  public final int width() {
    return width;
  }

  @Override
  public final void logLikelihoods(int frame, float[] out) {
    if (frame < first || frame >= first + count) {
      first = Objects.checkIndex(frame, frames());
      count = Math.min(block.length, frames() - frame);
      for (int i = 0; i < count; i++) {
        features.read(frame + i, block[i]);
      }
      computeDensities(block, count);
    }
    mix(frame - first, out);
  }
}
