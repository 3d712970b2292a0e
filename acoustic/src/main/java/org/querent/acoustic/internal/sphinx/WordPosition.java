package org.querent.acoustic.internal.sphinx;

/** Where a phone stands in its word, in the order of Sphinx's codes {@code ibes}. */
public enum WordPosition {
  INTERNAL,
  BEGIN,
  END,
  SINGLE;

  /** The position of phone {@code index} in a word of {@code length} phones. */
  public static WordPosition of(int index, int length) {
    if (index == 0) {
      return length == 1 ? SINGLE : BEGIN;
    }
    return index == length - 1 ? END : INTERNAL;
  }

  /** Its place in {@code ibes}. */
  int code() {
    return switch (this) {
      case INTERNAL -> 0;
      case BEGIN -> 1;
      case END -> 2;
      case SINGLE -> 3;
    };
  }
}
