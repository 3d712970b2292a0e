package org.querent.acoustic.internal.ctc;

import java.util.Arrays;
import org.querent.acoustic.AcousticScores;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/**
 * Tells scores whose blank is in another column than the token list says. The blank wins most
 * frames of any speech, so it shows in a count of the winners. Threads may share a check.
 */
final class BlankCheck {
  /** Fewer frames than this may lack a blank by chance. */
  static final int LEAST_EVIDENCE = 20;

  /** The frames without text that it takes to say which column stands for those. */
  private static final int LEAST_SILENT = 10;

  private final int tokens;
  private final int blank;
  private final Columns columns;
  private final Progress progress;

  /** The wins that have not been judged yet, so that a stream of small chunks is judged too. */
  private final int[] pending;

  private boolean warned;

  BlankCheck(int tokens, int blank, Columns columns, Progress progress) {
    this.tokens = tokens;
    this.blank = blank;
    this.columns = columns;
    this.progress = progress;
    this.pending = new int[tokens];
  }

  /** Refuses scores in which text takes the blank's part, and warns once if a mark does. */
  void run(AcousticScores scores, String source) {
    int[] wins = wins(scores);
    if (scores.frames() >= LEAST_EVIDENCE) {
      checkText(wins, source);
    }
    checkMarks(wins, source);
  }

  /** How many of the sampled frames the blank or a mark wins. */
  int blankWins(AcousticScores scores) {
    return silent(wins(scores));
  }

  /**
   * No text wins a third of the frames and more than the blank. A separator can fill a pause, and a
   * letter a short clip, so those are doubted only if the blank wins next to nothing. A chunk may
   * be all pause.
   */
  private void checkText(int[] wins, String source) {
    int seen = Arrays.stream(wins).sum();
    int silent = silent(wins);
    int[] marks = columns.marks();
    for (int token = 0; token < tokens; token++) {
      boolean isSeparator = columns.isSeparator(token);
      boolean plain = wins[token] >= LEAST_EVIDENCE && !isSeparator;
      boolean isText = token != blank && Arrays.binarySearch(marks, token) < 0;
      if (isText
          && 3 * wins[token] >= seen
          && (plain ? 1 : 10) * silent < wins[token]
          && !(isSeparator && wins[token] + silent == seen)) {
        throw new QuerentException(
            source,
            "column "
                + token
                + " looks like the blank: it wins "
                + wins[token]
                + " of "
                + seen
                + " frames, and the model's blank, column "
                + blank
                + ", wins "
                + silent
                + "; check the blank index and the order of the tokens");
      }
    }
  }

  /** Some networks are trained so, and the scores cannot tell those from shifted columns. */
  private synchronized void checkMarks(int[] wins, String source) {
    Arrays.setAll(pending, token -> pending[token] + wins[token]);
    if (silent(pending) < LEAST_SILENT) {
      return;
    }
    for (int mark : columns.marks()) {
      if (!warned && pending[mark] >= LEAST_SILENT && pending[mark] > 10 * pending[blank]) {
        warned = true;
        progress.warn(
            source
                + ": column "
                + mark
                + " acts as the blank, which the token list has at "
                + blank
                + "; if the words are wrong, the columns are shifted against the list, and if they"
                + " are right, say --blank "
                + mark);
      }
    }
    Arrays.fill(pending, 0);
  }

  private int silent(int[] wins) {
    return wins[blank] + Arrays.stream(columns.marks()).map(mark -> wins[mark]).sum();
  }

  /** How many of the sampled frames each column wins. The blank takes a tie, as in padding. */
  private int[] wins(AcousticScores scores) {
    int[] wins = new int[tokens];
    float[] row = new float[tokens];
    int[] marks = columns.marks();
    for (int frame : FrameSample.of(scores.frames())) {
      scores.logLikelihoods(frame, row);
      Arrays.fill(row, scores.width(), tokens, Float.NEGATIVE_INFINITY);
      int best = blank;
      for (int mark : marks) {
        best = row[mark] > row[best] ? mark : best;
      }
      for (int token = 0; token < tokens; token++) {
        best = row[token] > row[best] ? token : best;
      }
      wins[best]++;
    }
    return wins;
  }
}
