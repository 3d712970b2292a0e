package org.querent.lm.internal.compact;

import java.nio.file.Path;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.NgramSource;

/** Querent's own format, which {@code lm build} writes. */
public final class CompactFormat implements Format {
  @Override
  public String name() {
    return "Querent";
  }

  @Override
  public boolean matches(byte[] head) {
    return Header.CONTAINER.matches(head);
  }

  @Override
  public NgramSource ngrams(Path file, LoadOptions options, Progress progress) {
    return CompactModel.open(file);
  }

  @Override
  public LanguageModel open(Path file, LoadOptions options, Progress progress) {
    return CompactModel.open(file);
  }
}
