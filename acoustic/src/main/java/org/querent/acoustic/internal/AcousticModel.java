package org.querent.acoustic.internal;

import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.audio.BufferStream;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.FrameAnalysis;
import org.querent.acoustic.internal.features.Moments;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Matrix;

/**
 * Turns audio or features into scores. A model is immutable and shared between threads; each {@link
 * AcousticScores} that it returns owns its scratch space, and computes frames as they are read.
 */
public interface AcousticModel {
  /** The width of the scores. */
  int pdfCount();

  /** The seconds from one frame of scores to the next. */
  double frameShift();

  /** The columns that stand for silence, by which pauses are found. */
  default int[] silencePdfs() {
    return new int[0];
  }

  /** The rate that audio is converted to. */
  int sampleRate();

  /** Whether these features should be normalized over all utterances of their speaker. */
  boolean normalizesBySpeaker(Features features);

  /** Reads audio of any rate to its end, and returns its features before normalization. */
  Features features(SampleStream audio);

  /** For live audio at the model's rate; null if the model needs whole stretches of audio. */
  default @Nullable FrameAnalysis analysis(SampleStream audio) {
    return null;
  }

  /**
   * Scores features, which are raw or final as their width tells.
   *
   * @param speaker what to normalize raw features by, or null for their own moments
   */
  AcousticScores scores(Features features, @Nullable Moments speaker);

  default AcousticScores scores(Audio audio) {
    return scores(features(new BufferStream("audio", audio.samples(), audio.sampleRate())), null);
  }

  /** The model that keeps at most this many cores busy with threads of its own, if it has any. */
  default AcousticModel withThreads(int threads) {
    return this;
  }

  /**
   * Checks scores that another program computed, and brings them to the form of this model's own.
   * Log-likelihoods stay as they are: their sum over a frame means nothing.
   */
  default AcousticScores supplied(AcousticScores scores, String source) {
    if (scores.frames() > 0 && scores.width() != pdfCount()) {
      throw new QuerentException(
          source,
          "the scores have a width of "
              + scores.width()
              + ", and the model has "
              + pdfCount()
              + " pdfs");
    }
    return scores;
  }

  /** Whether stored scores have a row for each pdf, where they should have a column. */
  default boolean isTransposed(Matrix scores) {
    return scores.rows() == pdfCount() && scores.columns() != pdfCount();
  }
}
