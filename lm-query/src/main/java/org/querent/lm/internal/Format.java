package org.querent.lm.internal;

import java.nio.file.Path;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;

/**
 * A binary form of language model. Those of this module are listed in {@link BuiltInFormats}; other
 * modules add theirs as a {@link java.util.ServiceLoader} service.
 *
 * <p>The file given to a format is always ordinary and uncompressed, so it can be mapped.
 */
public interface Format {
  /** How many bytes {@link #matches} sees at most. */
  int HEAD_BYTES = 4096;

  /** What {@code lm info} calls this format. */
  String name();

  /** Whether a file that starts with {@code head} is meant to be of this format, sound or not. */
  boolean matches(byte[] head);

  /** Lists the n-grams, any number of times. A format that cannot do so says why. */
  NgramSource ngrams(Path file, LoadOptions options, Progress progress);

  /** Opens the model. Unless a format can be queried in place, it is compiled into the cache. */
  default LanguageModel open(Path file, LoadOptions options, Progress progress) {
    return Formats.compiled(file, "", () -> ngrams(file, options, progress), progress);
  }
}
