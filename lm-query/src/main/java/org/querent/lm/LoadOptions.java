package org.querent.lm;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to open a model. Immutable; start from {@link #DEFAULT}. */
public final class LoadOptions {
  /** Lazy loading, with any symbol table beside the model. */
  public static final LoadOptions DEFAULT = new LoadOptions(null, LoadMode.LAZY);

  private final @Nullable Path words;
  private final LoadMode mode;

  private LoadOptions(@Nullable Path words, LoadMode mode) {
    this.words = words;
    this.mode = Objects.requireNonNull(mode);
  }

  /**
   * The symbol table of a format that holds none, such as Kaldi's {@code G.carpa}; null means the
   * {@code words.txt} beside the model.
   */
  public @Nullable Path words() {
    return words;
  }

  /** When the model's pages come into memory. */
  public LoadMode mode() {
    return mode;
  }

  /** These options with another symbol table. */
  public LoadOptions withWords(@Nullable Path file) {
    return new LoadOptions(file, mode);
  }

  /** These options with another load mode. */
  public LoadOptions withMode(LoadMode newMode) {
    return new LoadOptions(words, newMode);
  }
}
