package org.querent.decoder.internal.gfst;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Cache;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.wfst.OpenFstFile;
import org.querent.wfst.SymbolTable;
import org.querent.wfst.internal.OpenFstHeader;

/**
 * A binary OpenFst file as a language model. Its words are those of the table that the user names,
 * else its own, else those of the {@code words.txt} beside it.
 */
public final class GFstFormat implements Format {
  @Override
  public String name() {
    return "OpenFst back-off model";
  }

  @Override
  public boolean matches(byte[] head) {
    return OpenFstHeader.matches(head);
  }

  @Override
  public NgramSource ngrams(Path file, LoadOptions options, Progress progress) {
    OpenFstFile g = OpenFstFile.read(file);
    SymbolTable symbols = options.words() == null ? g.inputSymbols() : null;
    if (symbols == null) {
      Path words = wordsFile(file, options);
      if (words == null) {
        throw new QuerentException(
            file,
            "this FST holds no words; put its words.txt beside it, or name that with --words");
      }
      symbols = SymbolTable.read(words);
    }
    return new BackoffNgrams(new BackoffFst(g.fst(), symbols, file));
  }

  @Override
  public LanguageModel open(Path file, LoadOptions options, Progress progress) {
    Path words = wordsFile(file, options);
    String variant = words == null ? "" : Cache.standard().fingerprint(words);
    return Formats.compiled(file, variant, () -> ngrams(file, options, progress), progress);
  }

  private static @Nullable Path wordsFile(Path file, LoadOptions options) {
    Path beside = file.resolveSibling("words.txt");
    return options.words() == null && Files.exists(beside) ? beside : options.words();
  }
}
