package org.querent.lm;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How to open a model.
 *
 * @param words the symbol table of a format that holds none, such as Kaldi's {@code G.carpa}; null
 *     means the {@code words.txt} beside the model
 * @param mode when the model's pages come into memory
 */
public record LoadOptions(@Nullable Path words, LoadMode mode) {
  /** Lazy loading, with any symbol table beside the model. */
  public static final LoadOptions DEFAULT = new LoadOptions(null, LoadMode.LAZY);

  /** These options with another symbol table. */
  public LoadOptions withWords(@Nullable Path file) {
    return new LoadOptions(file, mode);
  }

  /** These options with another load mode. */
  public LoadOptions withMode(LoadMode newMode) {
    return new LoadOptions(words, newMode);
  }
}
