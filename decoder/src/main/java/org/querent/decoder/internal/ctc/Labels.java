package org.querent.decoder.internal.ctc;

import java.util.Arrays;

/**
 * The input labels of a CTC graph. Each token has three, which read the same column of the scores
 * and tell where a word begins. So a path gives its word times without a lexicon.
 */
public final class Labels {
  private static final int KINDS = 3;

  private Labels() {}

  /** The label of a token that begins no word, and of each frame that repeats a token. */
  public static int inside(int token) {
    return 1 + KINDS * token;
  }

  /** The label of the first token of a word of the lexicon. */
  public static int first(int token) {
    return inside(token) + 1;
  }

  /** The label of the first token of a word that is spelled out. */
  static int firstSpelled(int token) {
    return inside(token) + 2;
  }

  public static boolean beginsSpelledWord(int label) {
    return label == firstSpelled(token(label));
  }

  public static int token(int label) {
    return (label - 1) / KINDS;
  }

  /** The score column of each label. */
  public static int[] columns(int tokens) {
    int[] columns = new int[inside(tokens)];
    Arrays.setAll(columns, label -> Math.max(0, token(label)));
    return columns;
  }
}
