package org.querent.acoustic.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.querent.acoustic.AcousticScores;

/**
 * Overrides the scores of frames that are known to hold no speech. A model has not met digital
 * silence, and mean normalization makes a recording without speech look like the average of speech.
 */
public final class SilenceScores implements AcousticScores {
  /** Enough to outweigh any graph cost in a few frames, yet let a word end inside the beam. */
  private static final float SPEECH = -15;

  private final AcousticScores scores;
  private final BitSet silent;
  private final int[] silencePdfs;

  private SilenceScores(AcousticScores scores, BitSet silent, int[] silencePdfs) {
    this.scores = scores;
    this.silent = silent;
    this.silencePdfs = silencePdfs;
  }

  public static AcousticScores over(AcousticScores scores, BitSet silent, int[] silencePdfs) {
    return silent.isEmpty() || silencePdfs.length == 0
        ? scores
        : new SilenceScores(scores, silent, silencePdfs);
  }

  @Override
  public int frames() {
    return scores.frames();
  }

  @Override
  public int width() {
    return scores.width();
  }

  @Override
  public void logLikelihoods(int frame, float[] out) {
    if (!silent.get(frame)) {
      scores.logLikelihoods(frame, out);
      return;
    }
    Arrays.fill(out, 0, width(), SPEECH);
    for (int pdf : silencePdfs) {
      out[pdf] = 0;
    }
  }
}
