package org.querent.lm.internal;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.build.ModelBuilder;
import org.querent.lm.internal.compact.CompactModel;

/** Opens, lists and compiles language models of any format, from files and from pipes. */
public final class Formats {
  private Formats() {}

  /** A model, and the name of the format that it was given in. */
  public record Opened(LanguageModel model, String format) {}

  /** Opens a model for queries. */
  public static LanguageModel open(Path path, LoadOptions options, Progress progress) {
    return identify(path, options, progress).model();
  }

  /** As {@link #open}, and names the format. */
  public static Opened identify(Path path, LoadOptions options, Progress progress) {
    try (ModelInput input = new ModelInput(path)) {
      Format format = input.format();
      LanguageModel model =
          format == null
              ? arpa(input, progress)
              : input.withPlainFile(
                  options, progress, (file, its) -> format.open(file, its, progress));
      if (model instanceof StoredModel stored) {
        stored.mappings().forEach(file -> Residency.apply(file, options.mode(), progress));
      }
      return new Opened(model, format == null ? "ARPA" : format.name());
    }
  }

  /** The n-grams of a model, which can be listed any number of times. */
  public static NgramSource ngrams(Path path, LoadOptions options, Progress progress) {
    try (ModelInput input = new ModelInput(path)) {
      Format format = input.format();
      return format == null ? arpa(input, progress) : ngrams(input, format, options, progress);
    }
  }

  /** Writes {@code source} to {@code target} in Querent's format. */
  public static void compile(
      NgramSource source, Path target, BuildOptions options, Progress progress) {
    ModelBuilder.build(source, String.valueOf(target.getFileName()), target, options, progress);
  }

  /** Writes the model at {@code path} in Querent's format. ARPA is read once and not cached. */
  public static void compile(
      Path path, LoadOptions load, Path target, BuildOptions options, Progress progress) {
    try (ModelInput input = new ModelInput(path)) {
      Format format = input.format();
      NgramSource source =
          format == null
              ? input.arpa(options.threads(), progress)
              : ngrams(input, format, load, progress);
      ModelBuilder.build(source, input.name(), target, options, progress);
    }
  }

  /**
   * The cache's compiled form of {@code file}, which is built from {@code source} if need be.
   *
   * @param variant what the result depends on beside the file, such as a word list's fingerprint
   */
  public static StoredModel compiled(
      Path file, String variant, Supplier<NgramSource> source, Progress progress) {
    return CompiledModels.cached(file, variant, listener -> source.get(), progress);
  }

  private static NgramSource ngrams(
      ModelInput input, Format format, LoadOptions options, Progress progress) {
    return input.withPlainFile(
        options, progress, (file, its) -> format.ngrams(file, its, progress));
  }

  private static CompactModel arpa(ModelInput input, Progress progress) {
    int threads = BuildOptions.defaults().threads();
    if (input.isPipe()) {
      return CompiledModels.temporary(input.arpa(threads, progress), input.name(), progress);
    }
    return CompiledModels.cached(
        input.path(), "", listener -> input.arpa(threads, listener), progress);
  }
}
