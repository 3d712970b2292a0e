package org.querent.decoder.internal.ctc;

import java.util.List;
import java.util.Locale;

/** The letter case that a list of words or tokens is written in. */
public enum LetterCase {
  /** Both cases, or a script that has none. */
  MIXED,
  LOWER,
  UPPER;

  /** A few entries of the other case, such as acronyms or marks, do not count. */
  private static final int STRAYS_ONE_IN = 100;

  public static LetterCase of(List<String> words) {
    long lower = 0;
    long upper = 0;
    for (String word : words) {
      if (!TokenList.looksLikeMark(word)) {
        // The sharp s has no capital in common use, so it stands among capitals too.
        lower += word.chars().anyMatch(c -> Character.toUpperCase(c) != c) ? 1 : 0;
        upper += word.chars().anyMatch(Character::isUpperCase) ? 1 : 0;
      }
    }
    if (upper * STRAYS_ONE_IN < lower) {
      return LOWER;
    }
    return lower * STRAYS_ONE_IN < upper ? UPPER : MIXED;
  }

  public String apply(String word) {
    return switch (this) {
      case MIXED -> word;
      case LOWER -> word.toLowerCase(Locale.ROOT);
      case UPPER -> word.toUpperCase(Locale.ROOT);
    };
  }
}
