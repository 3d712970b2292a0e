package org.querent.acoustic.internal.live;

import org.querent.acoustic.AcousticScores;

/** Some frames of other scores, whose other frames were there only as context. */
record FrameRange(AcousticScores all, int first, int frames) implements AcousticScores {
  /** The frames of {@code [from, to)} that there are. */
  static FrameRange of(AcousticScores all, long from, long to) {
    int first = (int) Math.min(from, all.frames());
    return new FrameRange(all, first, (int) Math.min(to, all.frames()) - first);
  }

  @Override
  public int width() {
    return all.width();
  }

  @Override
  public void logLikelihoods(int frame, float[] out) {
    all.logLikelihoods(first + frame, out);
  }
}
