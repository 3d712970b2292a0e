package org.querent.acoustic.internal.live;

import java.util.function.Consumer;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.audio.Resampler;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.Moments;

/**
 * Scores a recording of any length in bounded memory. A long one is cut at its quietest moments,
 * and each piece is normalized by itself, like the utterances that a model learnt from. Pieces are
 * analyzed with some audio on each side, so that their frames join up even within a word.
 */
public final class LongAudio {
  /** A recording of up to this many seconds is one utterance. */
  private static final double WHOLE = 40;

  private static final double SHORTEST_PIECE = 8;
  private static final double LONGEST_PIECE = 20;
  private static final double MARGIN = 0.5;

  /** A cut is in the middle of the quietest stretch of this many seconds. */
  private static final double PAUSE = 0.5;

  /** A piece with fewer seconds of speech takes the rest of its mean from the speech before. */
  private static final double ENOUGH_SPEECH = 5;

  private final AcousticModel model;
  private final SampleStream audio;
  private final SampleBuffer buffer;
  private final Loudness loudness;
  private final RecentSpeech speech = new RecentSpeech();

  private LongAudio(AcousticModel model, SampleStream audio) {
    this.model = model;
    this.audio = Resampler.to(model.sampleRate(), audio);
    this.buffer = new SampleBuffer(audio.name(), model.sampleRate());
    this.loudness = new Loudness(model.frameShift());
  }

  /** Reads the audio to its end, and hands out its scores in order. */
  public static void score(AcousticModel model, SampleStream audio, Consumer<AcousticScores> sink) {
    new LongAudio(model, audio).run(sink);
  }

  private void run(Consumer<AcousticScores> sink) {
    if (!buffer.fill(audio, sample(frames(WHOLE)) + 1)) {
      sink.accept(model.scores(model.features(buffer.reader(0, buffer.end())), null));
      return;
    }
    long from = 0;
    while (buffer.fill(audio, sample(from + frames(LONGEST_PIECE + PAUSE + MARGIN + 2)))) {
      long to = quietest(from + frames(SHORTEST_PIECE), from + frames(LONGEST_PIECE));
      sink.accept(piece(from, to, sample(to + frames(MARGIN))));
      buffer.forget(sample(to - frames(MARGIN)));
      from = to;
    }
    sink.accept(piece(from, Long.MAX_VALUE, buffer.end()));
  }

  private AcousticScores piece(long from, long to, long endSample) {
    long first = Math.max(0, from - frames(MARGIN));
    Features features = model.features(buffer.reader(sample(first), endSample));
    int end = (int) Math.min(to - first, features.rows().length);
    int spoken = 0;
    for (int frame = (int) (from - first); frame < end; frame++) {
      loudness.add(energy(first + frame));
      // A front end that finds pauses itself does so as it did for the model's training.
      if (features.pauses().isEmpty() ? loudness.isSpeech() : !features.pauses().get(frame)) {
        speech.add(features.rows()[frame]);
        spoken++;
      }
    }
    Moments moments = speech.moments(Math.max(spoken, frames(ENOUGH_SPEECH)));
    return FrameRange.of(model.scores(features, moments), from - first, end);
  }

  private long quietest(long from, long to) {
    int reach = frames(PAUSE / 2);
    double[] sums = new double[(int) (to - from) + 2 * reach + 1];
    for (int i = 1; i < sums.length; i++) {
      sums[i] = sums[i - 1] + Math.sqrt(energy(from - reach + i - 1));
    }
    int best = 0;
    for (int i = 1; i + 2 * reach < sums.length; i++) {
      if (sums[i + 2 * reach] - sums[i] <= sums[best + 2 * reach] - sums[best]) {
        best = i;
      }
    }
    return from + best;
  }

  private double energy(long frame) {
    return buffer.energy(sample(frame), sample(frame + 1));
  }

  private int frames(double seconds) {
    return (int) Math.ceil(seconds / model.frameShift());
  }

  private long sample(long frame) {
    return Math.round(frame * model.frameShift() * buffer.rate());
  }
}
