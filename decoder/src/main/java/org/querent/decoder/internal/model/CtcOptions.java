package org.querent.decoder.internal.model;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a user says of a CTC model. Each part is null where it is left to the program.
 *
 * @param blank a token's name or index, {@code first} or {@code last}
 * @param separator a token's name or index, or {@code none}
 * @param spellingCost of a word outside the vocabulary, beside its letters; infinity allows none
 * @param frameShift the seconds between two frames of stored scores
 */
public record CtcOptions(
    @Nullable Path tokens,
    @Nullable Path lexicon,
    @Nullable String blank,
    @Nullable String separator,
    @Nullable Float spellingCost,
    @Nullable Double frameShift) {
  public static final CtcOptions NONE = new CtcOptions(null, null, null, null, null, null);

  public CtcOptions {
    if (spellingCost != null && !(spellingCost > Float.NEGATIVE_INFINITY)) {
      throw new IllegalArgumentException("the spelling cost must be a number");
    }
    if (frameShift != null && !(frameShift >= 0.001 && frameShift <= 1)) {
      throw new IllegalArgumentException("the frame shift must be from 0.001 to 1 seconds");
    }
  }
}
