package org.querent.decoder.internal.compile;

/**
 * The symbols #0, #1, ... that keep the graph determinizable until its last step. They lie above
 * all words, phones, HMMs and transition ids, and so are the same labels at every level.
 */
final class Disambiguation {
  /** Marks a back-off arc of G. */
  static final int BACK_OFF = 1 << 30;

  /** Stands for the HMM before the first phone, where there is none. */
  static final int NO_HMM = BACK_OFF + 1;

  private Disambiguation() {}

  /** Follows the phones of one of several words that sound the same, counted from 0. */
  static int homophone(int index) {
    return NO_HMM + 1 + index;
  }

  static boolean isSymbol(int label) {
    return label >= BACK_OFF;
  }
}
