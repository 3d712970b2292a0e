package org.querent.acoustic.internal.live;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.FrameAnalysis;

/**
 * Live scores from cepstra, which are normalized by the mean of the latest speech.
 *
 * <p>A frame waits for the few that its deltas need, and in two cases for longer. The first speech
 * waits until there is enough of it for a mean. And a frame deep in a pause waits to see if a word
 * is beginning; if not, it is scored as silence, since noise less its own mean looks like speech.
 */
final class RunningMean implements LiveScorer {
  /** The frames that are scored together; the Gaussians take this many at once. */
  private static final int BLOCK = 8;

  private static final double MEAN_SECONDS = 10;
  private static final double FIRST_SPEECH_SECONDS = 1.5;

  /** A frame is silence if nothing is audible for so long before it, and so long after it. */
  private static final double QUIET_BEFORE_SECONDS = 1;

  private static final double QUIET_AFTER_SECONDS = 0.5;

  /** Digital silence that is shorter may be a dropout inside a word. */
  private static final double DROPOUT_SECONDS = 0.1;

  private static final long NEVER = Long.MIN_VALUE / 2;

  private static final class Frame {
    float[] row;
    boolean blank;
    boolean silent;

    Frame(float[] row) {
      this.row = row;
    }
  }

  private final AcousticModel model;
  private final SampleBuffer samples;
  private final FrameAnalysis analysis;
  private final Loudness loudness;
  private final RecentSpeech speech = new RecentSpeech();

  /** The frames from {@code base} on: those that wait, and their context. */
  private final List<Frame> held = new ArrayList<>();

  private long base;
  private long scored;
  private long firstSpeech = NEVER;
  private long lastAudible = NEVER;
  private long lastNotBlank = NEVER;

  RunningMean(AcousticModel model, SampleBuffer samples, FrameAnalysis analysis) {
    this.model = model;
    this.samples = samples;
    this.analysis = analysis;
    this.loudness = new Loudness(model.frameShift());
  }

  @Override
  public void advance(Consumer<AcousticScores> sink) {
    int reach = Math.max(analysis.reach(), analysis.shift());
    while (samples.ended() || end() * analysis.shift() + reach <= samples.end()) {
      float[] row = analysis.next().get();
      if (row == null) {
        while (scored < end()) {
          sink.accept(scoreUpTo(Math.min(scored + BLOCK, end())));
        }
        return;
      }
      add(row);
      while (scored + BLOCK <= ready()) {
        sink.accept(scoreUpTo(scored + BLOCK));
      }
    }
  }

  private void add(float[] row) {
    long now = end();
    long start = now * analysis.shift();
    double energy = samples.energy(start, start + analysis.shift());
    samples.forget(start - analysis.shift());
    loudness.add(energy);
    Frame frame = new Frame(row);
    frame.blank = energy == 0;
    // Digital silence has no spectrum, so it takes that of a neighbour and adds no deltas.
    if (frame.blank && !held.isEmpty()) {
      frame.row = held.get(held.size() - 1).row;
    }
    if (!frame.blank) {
      if (lastNotBlank == NEVER) {
        held.forEach(earlier -> earlier.row = row);
      }
      lastNotBlank = now;
    }
    if (loudness.isAudible()) {
      lastAudible = now;
      int lead = (int) Math.max(0, now - frames(QUIET_AFTER_SECONDS) - base);
      held.subList(lead, held.size()).forEach(earlier -> earlier.silent &= earlier.blank);
    }
    frame.silent =
        now - lastAudible > frames(QUIET_BEFORE_SECONDS)
            || now - lastNotBlank > frames(DROPOUT_SECONDS);
    held.add(frame);
    if (loudness.isSpeech()) {
      speech.add(row);
      firstSpeech = firstSpeech == NEVER ? now : firstSpeech;
    }
  }

  /** The first frame that must still wait. */
  private long ready() {
    int lead = frames(QUIET_AFTER_SECONDS);
    long ready = end() - analysis.context();
    if (end() - firstSpeech < frames(FIRST_SPEECH_SECONDS)) {
      ready = Math.min(ready, firstSpeech - lead);
    }
    return Math.min(ready, Math.max(lastAudible + frames(QUIET_BEFORE_SECONDS), end() - lead));
  }

  private AcousticScores scoreUpTo(long to) {
    float[][] rows = new float[(int) (Math.min(end(), to + analysis.context()) - base)][];
    BitSet silent = new BitSet();
    for (int i = 0; i < rows.length; i++) {
      rows[i] = held.get(i).row;
      silent.set(i, held.get(i).silent);
    }
    Features features = new Features("audio", rows, rows[0].length, new BitSet(), silent, false);
    AcousticScores all = model.scores(features, speech.moments(frames(MEAN_SECONDS)));
    AcousticScores block = FrameRange.of(all, scored - base, to - base);
    scored = to;
    long kept = Math.max(0, to - analysis.context());
    held.subList(0, (int) (kept - base)).clear();
    base = kept;
    return block;
  }

  private long end() {
    return base + held.size();
  }

  private int frames(double seconds) {
    return (int) Math.round(seconds / model.frameShift());
  }
}
