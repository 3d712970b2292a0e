package org.querent.acoustic;

/** What the search knows of one utterance: a log-likelihood for each frame and pdf. */
public interface AcousticScores {
  /** The number of frames. */
  int frames();

  /** The number of pdfs. */
  int width();

  /**
   * Writes the unscaled natural-log likelihoods of a frame to {@code out[0, width())}. One thread
   * calls this, and it is fastest for frames in rising order.
   */
  void logLikelihoods(int frame, float[] out);
}
