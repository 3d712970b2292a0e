package org.querent.decoder.internal.words;

import org.jspecify.annotations.Nullable;

/**
 * One or more words as a person wrote them.
 *
 * @param weight null for the default
 */
public record Phrase(String text, @Nullable Float weight) {
  /** No boost need be larger, and sums of larger ones would swamp the precision of costs. */
  public static final float MAX_WEIGHT = 100;

  public Phrase {
    if (weight != null && !(Math.abs(weight) <= MAX_WEIGHT)) {
      throw new IllegalArgumentException(
          "the weight " + weight + " of '" + text + "' is not between -100 and 100");
    }
  }

  public static Phrase of(String text) {
    return new Phrase(text, null);
  }

  public static Phrase of(String text, float weight) {
    return new Phrase(text, weight);
  }
}
