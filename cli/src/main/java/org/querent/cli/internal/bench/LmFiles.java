package org.querent.cli.internal.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.querent.cli.internal.bench.Invocation.Program;
import org.querent.decoder.internal.Decoders;
import org.querent.io.Progress;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.LineReader;
import org.querent.lm.LanguageModels;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.StoredModel;
import org.querent.lm.internal.arpa.ArpaReader;

/** Tells an LM's size, and gives it in the form that the peers' tools start from. */
record LmFiles(Task task, Program querent) {
  private static final String OPENFST_MAGIC = "\326\375\262\176";
  private static final String ARPA = "lm.arpa";

  static boolean isFst(Path lm) {
    return head(lm).startsWith(OPENFST_MAGIC);
  }

  private static boolean isArpa(Path lm) {
    return head(lm).contains("\\data\\");
  }

  private static String head(Path file) {
    try (InputStream in = Inputs.open(file)) {
      return new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }

  /** The number of n-grams, or NaN if the format does not tell. */
  double ngrams(Path lm) {
    List<Long> counts;
    if (isArpa(lm)) {
      try (LineReader lines = LineReader.open(lm)) {
        counts = new ArpaReader(lines, 1, Progress.NONE).expectedCounts();
      }
    } else {
      var model = LanguageModels.open(lm, options(lm), Progress.NONE);
      counts = model instanceof StoredModel stored ? stored.counts() : List.of();
    }
    return counts.isEmpty() ? Double.NaN : counts.stream().mapToDouble(Long::doubleValue).sum();
  }

  /** The LM as ARPA without compression. */
  Path arpa(Path lm) {
    boolean isArpa = isArpa(lm);
    if (isArpa && Inputs.isPlainFile(lm)) {
      return lm;
    }
    Path words = options(lm).words();
    WorkFolder work = task.work();
    return work.prepare(
            "arpa",
            lm.getFileName() + " as plain ARPA",
            List.of(work.fingerprint(lm), work.fingerprint(task.model().wordsFile())),
            shop -> {
              if (isArpa) {
                unpack(lm, shop.file(ARPA));
              } else {
                List<?> table = words == null ? List.of() : List.of("--words", words);
                shop.run(querent.with("lm", "export", table, lm, ARPA));
              }
            })
        .resolve(ARPA);
  }

  static void unpack(Path file, Path target) throws IOException {
    try (InputStream in = Inputs.open(file)) {
      Files.copy(in, target);
    }
  }

  private LoadOptions options(Path lm) {
    return Decoders.withGraphWords(LoadOptions.DEFAULT, lm, task.model().wordsFile());
  }
}
