package org.querent.acoustic.internal.input;

import java.util.function.Supplier;
import org.querent.acoustic.AcousticScores;
import org.querent.io.QuerentException;

/**
 * One thing to decode, which is not read until its scores are asked for.
 *
 * @param source what to call it in a message: a file, or a table and a key
 */
public record Utterance(String id, String source, Supplier<AcousticScores> loader) {
  /**
   * Reads the input; call it once, on any thread. This, and reading a frame of stored scores, may
   * throw a {@link QuerentException} that names the source and concerns this utterance alone.
   */
  public AcousticScores scores() {
    return loader.get();
  }

  static Utterance failed(String input, QuerentException failure) {
    return new Utterance(
        input,
        input,
        () -> {
          throw failure;
        });
  }
}
