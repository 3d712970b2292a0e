package org.querent.lm.internal.foreign;

import java.nio.file.Path;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.NgramSource;

/** The files of KenLM's {@code build_binary}, queried in place. */
public final class KenLmFormat implements Format {
  @Override
  public String name() {
    return "KenLM binary";
  }

  @Override
  public boolean matches(byte[] head) {
    return Inputs.startsWith(head, KenLmHeader.MAGIC);
  }

  @Override
  public NgramSource ngrams(Path file, LoadOptions options, Progress progress) {
    return map(file).ngrams();
  }

  @Override
  public LanguageModel open(Path file, LoadOptions options, Progress progress) {
    String bridge = System.getenv().getOrDefault("QUERENT_KENLM", "");
    if (bridge.isEmpty()) {
      return map(file);
    }
    try {
      return new BridgedKenLm(Path.of(bridge), file);
    } catch (NoClassDefFoundError e) {
      throw new QuerentException(file, "QUERENT_KENLM needs querent-native on the class path");
    }
  }

  private static KenLmModel map(Path file) {
    Layout layout = new Layout(MappedFile.open(file));
    KenLmHeader header = KenLmHeader.read(layout);
    return header.kind().isProbing()
        ? new KenLmProbing(layout, header)
        : new KenLmTrie(layout, header);
  }
}
