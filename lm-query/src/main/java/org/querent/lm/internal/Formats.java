package org.querent.lm.internal;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;

/** Tells the formats of language models apart by content, and opens them. */
public final class Formats {
  private Formats() {}

  /** Opens a model for queries. */
  public static LanguageModel open(Path path, LoadOptions options, Progress progress) {
    throw new UnsupportedOperationException();
  }

  /** The n-grams of a model, which can be listed any number of times. */
  public static NgramSource ngrams(Path path, LoadOptions options, Progress progress) {
    throw new UnsupportedOperationException();
  }

  /** Writes {@code source} to {@code target} in Querent's format. */
  public static void compile(
      NgramSource source, Path target, BuildOptions options, Progress progress) {
    throw new UnsupportedOperationException();
  }

  /**
   * The cache's compiled form of {@code file}, which is built from {@code source} if need be.
   *
   * @param variant what the result depends on beside the file, such as a word list's fingerprint
   */
  public static StoredModel compiled(
      Path file, String variant, Supplier<NgramSource> source, Progress progress) {
    throw new UnsupportedOperationException();
  }
}
