package org.querent.decoder.internal.results;

import java.util.Arrays;

/**
 * A Levenshtein alignment of two word sequences, in memory linear in their length times its square
 * root, so that the transcript of a long recording fits.
 */
public final class EditAlignment {
  private EditAlignment() {}

  /**
   * For each word of {@code hypothesis}, the index of the reference word that it matches or
   * replaces, or -1 if it is inserted. Ties are settled as Kaldi's compute-wer settles them, so
   * that the counts of each kind of error agree with it.
   */
  public static int[] align(int[] reference, int[] hypothesis) {
    int stride = (int) Math.sqrt(hypothesis.length) + 1;
    int[][] checkpoints = new int[hypothesis.length / stride + 1][];
    int[] row = new int[reference.length + 1];
    Arrays.setAll(row, i -> i);
    for (int h = 0; h < hypothesis.length; h++) {
      if (h % stride == 0) {
        checkpoints[h / stride] = row;
      }
      row = nextRow(row, reference, hypothesis[h]);
    }
    int[] partner = new int[hypothesis.length];
    int[][] rows = new int[stride + 1][];
    int r = reference.length;
    for (int h = hypothesis.length; h > 0; ) {
      int base = (h - 1) / stride * stride;
      rows[0] = checkpoints[base / stride];
      for (int i = base; i < h; i++) {
        rows[i - base + 1] = nextRow(rows[i - base], reference, hypothesis[i]);
      }
      while (h > base) {
        int[] above = rows[h - base - 1];
        int inserted = above[r] + 1;
        int deleted = r == 0 ? Integer.MAX_VALUE : rows[h - base][r - 1] + 1;
        int paired =
            r == 0 ? inserted : above[r - 1] + (reference[r - 1] == hypothesis[h - 1] ? 0 : 1);
        if (paired < inserted && paired < deleted) {
          partner[--h] = --r;
        } else if (deleted < inserted) {
          r--;
        } else {
          partner[--h] = -1;
        }
      }
    }
    return partner;
  }

  private static int[] nextRow(int[] above, int[] reference, int word) {
    int[] row = new int[above.length];
    row[0] = above[0] + 1;
    for (int r = 1; r < row.length; r++) {
      int paired = above[r - 1] + (reference[r - 1] == word ? 0 : 1);
      row[r] = Math.min(paired, Math.min(above[r], row[r - 1]) + 1);
    }
    return row;
  }
}
