package org.querent.lm.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.ForwardingProgress;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Scratch;
import org.querent.lm.internal.build.ModelBuilder;
import org.querent.lm.internal.compact.CompactModel;
import org.querent.lm.internal.compact.Header;

/** Compiles the forms that cannot be queried in place into the cache. */
final class CompiledModels {
  private CompiledModels() {}

  /**
   * The compiled form of a regular file. The warnings of its compilation are kept beside it and
   * given on each opening, so that a doubtful model does not look sound from the second run on.
   */
  static CompactModel cached(
      Path file, String variant, Function<Progress, NgramSource> source, Progress progress) {
    Cache cache = Cache.standard();
    String key = cache.fingerprint(file) + (variant.isEmpty() ? "" : Cache.fingerprint(variant));
    String name = file.toString();
    return cache.open(
        "ngrams-" + Header.CONTAINER.version() + "-" + key + ".qlm",
        entry -> {
          // Warnings are kept without the file's name, which may change.
          String prefix = name + ": ";
          List<String> warnings = Collections.synchronizedList(new ArrayList<>());
          Progress recorder =
              new ForwardingProgress(
                  progress,
                  text ->
                      warnings.add(
                          text.startsWith(prefix) ? text.substring(prefix.length()) : text));
          ModelBuilder.build(
              source.apply(recorder), name, entry, BuildOptions.defaults(), recorder);
          if (!warnings.isEmpty()) {
            AtomicOutput.file(Cache.warningsOf(entry), path -> Files.write(path, warnings));
          }
        },
        entry -> {
          CompactModel model = CompactModel.open(entry);
          readWarnings(entry).forEach(warning -> progress.warn(name + ": " + warning));
          return model;
        },
        progress);
  }

  /**
   * A model from a pipe, which has no name to be found under again. Its mapping outlives its file.
   */
  static CompactModel temporary(NgramSource source, String name, Progress progress) {
    try (Scratch file = Scratch.beside(Cache.standard().writableFolder().resolve("piped"))) {
      ModelBuilder.build(source, name, file.path(), BuildOptions.defaults(), progress);
      return CompactModel.open(file.path());
    }
  }

  private static List<String> readWarnings(Path entry) {
    Path file = Cache.warningsOf(entry);
    try {
      return Files.exists(file) ? Files.readAllLines(file) : List.of();
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }
}
