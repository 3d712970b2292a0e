package org.querent.lm;

import java.nio.file.Path;
import org.querent.io.Progress;
import org.querent.lm.internal.Formats;

/**
 * Opens a language model in any supported format, told apart by content.
 *
 * <pre>{@code
 * LanguageModel model = LanguageModels.open(Path.of("model.arpa.gz"));
 * LmState state = model.newState();
 * model.beginSentence(state);
 * float log10 = model.score(state, model.vocabulary().id("hello"), state);
 * }</pre>
 *
 * <p>Binary models are mapped in place. A form that cannot be mapped, such as ARPA, is compiled
 * once into the cache: {@code QUERENT_CACHE}, else the platform's cache folder.
 */
public final class LanguageModels {
  private LanguageModels() {}

  /**
   * Opens a file, a pipe, or standard input for {@code -}, with the default options.
   *
   * @throws org.querent.io.QuerentException if it is unreadable or no sound model
   */
  public static LanguageModel open(Path path) {
    return open(path, LoadOptions.DEFAULT, Progress.NONE);
  }

  /** As {@link #open(Path)}; {@code progress} hears of compilation and of doubtful content. */
  public static LanguageModel open(Path path, LoadOptions options, Progress progress) {
    return Formats.open(path, options, progress);
  }
}
