package org.querent.acoustic.internal.live;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;

/**
 * Live scores from a model that looks at all of its input at once, such as a transformer. It is run
 * again for each step, on that step's audio and some on each side. The scores are handed out at the
 * pace of the audio, as a pause could come and go unseen within a whole step.
 */
final class SlidingWindow implements LiveScorer {
  private static final double BLOCK_SECONDS = 0.1;
  private static final long BLOCKS_BEFORE = 30;
  private static final long BLOCKS_IN_STEP = 10;
  private static final long BLOCKS_AFTER = 5;

  private final AcousticModel model;
  private final SampleBuffer samples;
  private final int block;
  private @Nullable AcousticScores window;

  /** The first frame of the window, the end of its step, and the next frame to hand out. */
  private long first;

  private long stepEnd;
  private long next;

  SlidingWindow(AcousticModel model, SampleBuffer samples) {
    this.model = model;
    this.samples = samples;
    block = (int) Math.max(1, Math.round(BLOCK_SECONDS / model.frameShift()));
  }

  @Override
  public void advance(Consumer<AcousticScores> sink) {
    for (; samples.ended() || horizon() <= samples.end(); next += block) {
      if (window == null || next == stepEnd) {
        first = Math.max(0, next - BLOCKS_BEFORE * block);
        stepEnd = horizon() <= samples.end() ? next + BLOCKS_IN_STEP * block : Long.MAX_VALUE;
        samples.forget(sample(first));
        window = model.scores(model.features(samples.reader(sample(first), horizon())), null);
      }
      AcousticScores scores = FrameRange.of(window, next - first, next - first + block);
      if (scores.frames() == 0) {
        return;
      }
      sink.accept(scores);
    }
  }

  /** The end of the audio that a step from the next frame on would look at. */
  private long horizon() {
    return sample(next + (BLOCKS_IN_STEP + BLOCKS_AFTER) * block);
  }

  private long sample(long frame) {
    return Math.round(frame * model.frameShift() * samples.rate());
  }
}
