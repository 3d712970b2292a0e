package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.Decoders;
import org.querent.decoder.internal.standard.Composition;
import org.querent.io.Progress;
import org.querent.io.internal.Inputs;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadMode;
import org.querent.lm.LoadOptions;
import org.querent.lm.Mixtures;
import org.querent.lm.internal.mix.MixedModel;

/**
 * The options that name a language model, or a mixture of several, and say how to load it.
 *
 * @param models empty if the call names none
 * @param weights one for each model
 */
public record LmOptions(
    List<Path> models, List<Double> weights, LoadOptions load, Composition composition) {
  /** How far from one the weights may sum, as when thirds are written 0.33. */
  private static final double ROUNDING = 0.02;

  /**
   * Adds {@code --lm}, {@code --lm-weights}, {@code --lm-load} and, if missing, {@code --words}.
   */
  public static Options addTo(Options options) {
    options.addOption(
        Command.option("lm", "FILE", "a language model in any format; repeat it to mix several"));
    options.addOption(
        Command.option("lm-weights", "W,W,...", "the weight of each model (default: all equal)"));
    options.addOption(
        Command.option(
            "lm-load", "MODE", "when its pages are read: lazy (default), populate or lock"));
    return addWordsTo(options);
  }

  /** Adds {@code --words} alone, unless the command has it with a description of its own. */
  public static Options addWordsTo(Options options) {
    return options.hasOption("words")
        ? options
        : options.addOption(
            Command.option(
                "words", "FILE", "the symbol table of a G.carpa (default: words.txt beside it)"));
  }

  /** Adds the options that choose a {@link Composition}, for a command that has two LMs. */
  public static Options addCompositionTo(Options options) {
    return options
        .addOption(
            Command.option("composition", "NAME", "query (the default), or the baseline: standard"))
        .addOption(Command.flag("no-lm-caches", "ask the LMs at each step, for experiments"));
  }

  /** The models of {@code --lm}. */
  public static LmOptions from(Arguments arguments) {
    return from(arguments, List.of());
  }

  /** The models in {@code operands}, followed by those of {@code --lm}. */
  public static LmOptions from(Arguments arguments, List<Path> operands) {
    List<Path> models =
        Stream.concat(operands.stream(), arguments.all("lm").stream().map(Arguments::toPath))
            .toList();
    List<Double> weights =
        arguments
            .text("lm-weights")
            .map(text -> parseWeights(text, models.size()))
            .orElse(Collections.nCopies(models.size(), 1.0 / models.size()));
    LoadMode mode = arguments.choice("lm-load", LoadMode.class).orElse(LoadMode.LAZY);
    return new LmOptions(
        models,
        weights,
        LoadOptions.DEFAULT.withWords(arguments.path("words").orElse(null)).withMode(mode),
        new Composition(
            arguments.choice("composition", Composition.Form.class).orElse(Composition.Form.QUERY),
            !arguments.has("no-lm-caches")));
  }

  private static List<Double> parseWeights(String text, int models) {
    List<Double> weights =
        Arrays.stream(text.split(",", -1))
            .map(field -> Arguments.toNumber("lm-weights", field.strip()))
            .toList();
    if (weights.size() != models) {
      throw new UsageException(
          "--lm-weights needs one weight for each --lm, but has "
              + weights.size()
              + " for "
              + models);
    }
    double sum = weights.stream().mapToDouble(weight -> weight).sum();
    if (Collections.min(weights) < 0 || Math.abs(sum - 1) > ROUNDING) {
      throw new UsageException(
          "--lm-weights takes numbers from 0 that sum to 1, not '" + text + "'");
    }
    return weights;
  }

  /** Whether the call names no model. */
  public boolean isEmpty() {
    return models.isEmpty();
  }

  /** What to call the model in a message. */
  public String name() {
    return models.stream().map(Inputs::name).collect(Collectors.joining(" + "));
  }

  /** The one model, or the mixture. */
  public LanguageModel open(Progress progress) {
    return open(null, progress);
  }

  /**
   * As {@link #open(Progress)}.
   *
   * @param graphWords the symbol table for a model that has none beside it and none by {@code
   *     --words}
   */
  public LanguageModel open(@Nullable Path graphWords, Progress progress) {
    List<LanguageModel> parts = openParts(graphWords, progress);
    return parts.size() == 1
        ? parts.get(0)
        : Mixtures.of(parts, weights.stream().mapToDouble(weight -> weight).toArray());
  }

  /** Each model by itself. */
  public List<LanguageModel> openParts(@Nullable Path graphWords, Progress progress) {
    if (isEmpty()) {
      throw new UsageException("--lm is needed");
    }
    List<LanguageModel> parts =
        models.stream()
            .map(model -> composition.open(model, loadOptions(model, graphWords), progress))
            .toList();
    for (int i = 1; i < parts.size(); i++) {
      if (MixedModel.shareFewWords(parts.get(0).vocabulary(), parts.get(i).vocabulary())) {
        progress.warn(
            Inputs.name(models.get(i))
                + " shares few words with "
                + Inputs.name(models.get(0))
                + "; do they differ in letter case?");
      }
    }
    return parts;
  }

  private LoadOptions loadOptions(Path model, @Nullable Path graphWords) {
    return Decoders.withGraphWords(load, model, graphWords);
  }
}
