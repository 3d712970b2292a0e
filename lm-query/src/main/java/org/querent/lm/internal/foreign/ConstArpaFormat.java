package org.querent.lm.internal.foreign;

import java.nio.file.Files;
import java.nio.file.Path;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.NgramSource;

/** Kaldi's {@code G.carpa}, queried in place, with the words of a {@code words.txt}. */
public final class ConstArpaFormat implements Format {
  @Override
  public String name() {
    return "Kaldi const-arpa";
  }

  @Override
  public boolean matches(byte[] head) {
    return Inputs.startsWith(head, ConstArpaFile.MAGIC);
  }

  @Override
  public NgramSource ngrams(Path file, LoadOptions options, Progress progress) {
    return map(file, options).ngrams();
  }

  @Override
  public LanguageModel open(Path file, LoadOptions options, Progress progress) {
    return map(file, options);
  }

  private static ConstArpaModel map(Path file, LoadOptions options) {
    ConstArpaFile trie = new ConstArpaFile(MappedFile.open(file));
    return new ConstArpaModel(trie, new ConstArpaVocabulary(trie, words(file, options)));
  }

  private static Path words(Path file, LoadOptions options) {
    if (options.words() != null) {
      return options.words();
    }
    Path beside = file.resolveSibling("words.txt");
    if (!Files.exists(beside)) {
      throw new QuerentException(
          file,
          "a const-arpa model holds no words; put its words.txt beside it, or name that with"
              + " --words");
    }
    return beside;
  }
}
