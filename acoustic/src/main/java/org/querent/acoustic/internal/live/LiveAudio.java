package org.querent.acoustic.internal.live;

import java.util.function.Consumer;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.audio.Resampler;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.FrameAnalysis;

/** Scores audio as it arrives. The scores do not depend on the sizes of its chunks. */
public final class LiveAudio {
  /** A large chunk is taken in steps of this many samples, so that the buffers stay small. */
  private static final int STEP = 1 << 14;

  private final SampleBuffer input;
  private final SampleBuffer.Reader inputReader;
  private final SampleStream converted;
  private final SampleBuffer samples;
  private final LiveScorer scorer;
  private final Consumer<AcousticScores> sink;

  /** For audio of any {@code rate}; {@code name} is what to call it in a message. */
  public LiveAudio(AcousticModel model, String name, int rate, Consumer<AcousticScores> sink) {
    this.sink = sink;
    input = new SampleBuffer(name, rate);
    inputReader = input.reader(0, Long.MAX_VALUE);
    converted = Resampler.to(model.sampleRate(), inputReader);
    samples = new SampleBuffer(name, model.sampleRate());
    FrameAnalysis analysis = model.analysis(samples.reader(0, Long.MAX_VALUE));
    scorer =
        analysis == null
            ? new SlidingWindow(model, samples)
            : new RunningMean(model, samples, analysis);
  }

  public int rate() {
    return input.rate();
  }

  /** Takes all samples of the next chunk, which has this {@link #rate}. */
  public void accept(SampleStream chunk) {
    for (boolean more = true; more; ) {
      more = input.fill(chunk, input.end() + STEP);
      samples.fill(
          converted,
          converted instanceof Resampler resampler ? resampler.outputs(input.end()) : input.end());
      input.forget(inputReader.place());
      scorer.advance(sink);
    }
  }

  /** Hands out the scores that were waiting for more audio. */
  public void finish() {
    input.finish();
    samples.fill(converted, Long.MAX_VALUE);
    samples.finish();
    scorer.advance(sink);
  }
}
