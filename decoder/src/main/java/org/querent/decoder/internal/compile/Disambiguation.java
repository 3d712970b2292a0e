package org.querent.decoder.internal.compile;

/**
 * The symbols #0, #1, ... that keep the graph determinizable until its last step. They lie above
 * all words, phones, HMMs and transition ids, and so are the same labels at every level.
 */
public final class Disambiguation {
  /** Marks a back-off arc of G. */
  public static final int BACK_OFF = 1 << 30;

  /** Loops at the state of G that has the empty history, where words can be added. */
  public static final int SLOT = BACK_OFF + 1;

  /** Stands for the HMM before the first phone, where there is none. */
  static final int NO_HMM = SLOT + 1;

  private static final int WAY_IN = BACK_OFF + (1 << 29);
  private static final int WAY_OUT = WAY_IN + (1 << 28);

  private Disambiguation() {}

  /** Follows the phones of one of several words that sound the same, counted from 0. */
  public static int homophone(int index) {
    return NO_HMM + 1 + index;
  }

  static boolean isSymbol(int label) {
    return label >= BACK_OFF;
  }

  /** Marks an arc from the start state whose target is to be a port. */
  public static int wayIn(int key) {
    return WAY_IN + key;
  }

  /** Marks an arc to the final state whose source is to be a port. */
  public static int wayOut(int key) {
    return WAY_OUT + key;
  }

  public static boolean isPort(int label) {
    return label >= WAY_IN;
  }

  static boolean isWayOut(int label) {
    return label >= WAY_OUT;
  }

  public static int key(int port) {
    return port - (isWayOut(port) ? WAY_OUT : WAY_IN);
  }
}
