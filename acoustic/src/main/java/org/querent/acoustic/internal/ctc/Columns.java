package org.querent.acoustic.internal.ctc;

import java.util.Arrays;
import org.querent.acoustic.AcousticScores;

/**
 * The columns of a CTC model, beside its blank, that stand for no text.
 *
 * <p>Toolkits train with different marks as their blank, and list marks that their networks never
 * score. So in each frame the best mark counts as the blank, and scores may lack the marks, and the
 * blank, that end the list.
 */
public final class Columns {
  static final Columns NONE = new Columns(-1, new int[0]);

  private final int separator;
  private final int[] marks;

  /**
   * Names the columns.
   *
   * @param separator the token between words, or -1
   * @param marks such as {@code <s>} and {@code <unk>}, in rising order
   */
  public Columns(int separator, int[] marks) {
    this.separator = separator;
    this.marks = marks.clone();
  }

  int[] marks() {
    return marks.clone();
  }

  boolean isSeparator(int token) {
    return token == separator;
  }

  int[] silent(int blank) {
    return separator < 0 ? new int[] {blank} : new int[] {blank, separator};
  }

  /** Whether scores of this width have all the tokens of text, and something to be the blank. */
  boolean fit(int width, int tokens, int blank) {
    for (int token = width; token < tokens; token++) {
      if (token != blank && Arrays.binarySearch(marks, token) < 0) {
        return false;
      }
    }
    return width <= tokens && (blank < width || (marks.length > 0 && marks[0] < width));
  }

  /** Scores that {@link #fit}, with a column for each token. */
  AcousticScores arranged(AcousticScores scores, int tokens, int blank) {
    return new AcousticScores() {
      @Override
      public int frames() {
        return scores.frames();
      }

      @Override
      public int width() {
        return tokens;
      }

      @Override
      public void logLikelihoods(int frame, float[] out) {
        scores.logLikelihoods(frame, out);
        Arrays.fill(out, scores.width(), tokens, Float.NEGATIVE_INFINITY);
        for (int mark : marks) {
          if (out[mark] > out[blank]) {
            float lower = out[blank];
            out[blank] = out[mark];
            out[mark] = lower;
          }
        }
      }
    };
  }
}
