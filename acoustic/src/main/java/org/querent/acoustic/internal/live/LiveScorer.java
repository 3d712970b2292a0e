package org.querent.acoustic.internal.live;

import java.util.function.Consumer;
import org.querent.acoustic.AcousticScores;

/** Follows a growing {@link SampleBuffer}. Its scores do not depend on how often it is called. */
interface LiveScorer {
  /** Hands out the scores that the samples so far allow, which is all of them once those ended. */
  void advance(Consumer<AcousticScores> sink);
}
