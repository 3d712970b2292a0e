package org.querent.decoder.internal.model;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;

/**
 * The LM that will be decoded with, for a model that makes its graph from that.
 *
 * @param files what it is read from; none for a model that is open already
 * @param variant what else it depends on, such as the weights of a mixture
 * @param model is asked only when a graph must be built, or there is no file
 */
public record LargeLm(List<Path> files, String variant, Supplier<LanguageModel> model) {
  public static LargeLm of(Path file, Progress progress) {
    return new LargeLm(List.of(file), "", () -> Formats.open(file, LoadOptions.DEFAULT, progress));
  }

  public static LargeLm of(LanguageModel model) {
    return new LargeLm(List.of(), "", () -> model);
  }
}
