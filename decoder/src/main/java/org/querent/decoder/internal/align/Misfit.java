package org.querent.decoder.internal.align;

import java.util.List;
import java.util.Locale;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;

/**
 * Tells a wrong transcript, which a search aligns all the same, by how far the score of its path
 * lies below each frame's best. The limits are for the mean of that gap, in natural logs.
 *
 * @param whole the limit for a whole recording
 * @param stretch the limit for each stretch of {@link #STRETCH_SECONDS}
 */
public record Misfit(double whole, double stretch) {
  public static final Misfit SPHINX = new Misfit(5.2, 6.5);
  public static final Misfit CTC = new Misfit(1, 1);

  private static final double STRETCH_SECONDS = 2;

  /** The running sum of the gaps, from 0. */
  static double[] gaps(AcousticScores scores, int[] labels, int[] pdfOfLabel) {
    float[] row = new float[scores.width()];
    double[] sums = new double[labels.length + 1];
    for (int frame = 0; frame < labels.length; frame++) {
      scores.logLikelihoods(frame, row);
      float best = Float.NEGATIVE_INFINITY;
      for (float score : row) {
        best = Math.max(best, score);
      }
      sums[frame + 1] = sums[frame] + best - row[pdfOfLabel[labels[frame]]];
    }
    return sums;
  }

  ForcedAligner.Result judge(Transcript transcript, double[] gaps, double frameShift) {
    int frames = gaps.length - 1;
    int length = (int) Math.max(1, Math.round(STRETCH_SECONDS / frameShift));
    int worst = 0;
    for (int from = 1; from + length <= frames; from++) {
      worst = gaps[from + length] - gaps[from] > gaps[worst + length] - gaps[worst] ? from : worst;
    }
    if (gaps[frames] > whole * frames) {
      return new ForcedAligner.Result(
          transcript, "the transcript does not fit the audio, so these times mean little", false);
    }
    if (length > frames || gaps[worst + length] - gaps[worst] <= stretch * length) {
      return new ForcedAligner.Result(transcript, null, true);
    }
    double middle = (worst + length / 2.0) * frameShift;
    List<Word> words = transcript.words();
    Word near =
        words.stream()
            .filter(word -> word.end() > middle)
            .findFirst()
            .orElse(words.get(words.size() - 1));
    String doubt =
        String.format(
            Locale.ROOT,
            "the transcript fits badly around %.1f s, near '%s'; words may be wrong or missing there",
            middle,
            near.word());
    return new ForcedAligner.Result(transcript, doubt, true);
  }
}
