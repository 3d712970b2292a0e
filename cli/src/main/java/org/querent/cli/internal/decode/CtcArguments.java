package org.querent.cli.internal.decode;

import static org.querent.cli.internal.Command.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.LmOptions;
import org.querent.cli.internal.UsageException;
import org.querent.decoder.internal.model.CtcOptions;
import org.querent.decoder.internal.model.LargeLm;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.Models;
import org.querent.io.Progress;

/** The options that describe a CTC model. */
public final class CtcArguments {
  private static final String SPELLING_COST = "spelling-cost";
  private static final String NEVER = "never";

  private CtcArguments() {}

  /** A command that has {@code --lexicon} already keeps its own description. */
  public static Options addTo(Options options) {
    if (!options.hasOption("lexicon")) {
      options.addOption(option("lexicon", "FILE", "CTC: on each line a word and its tokens"));
    }
    return options
        .addOption(option("tokens", "FILE", "CTC: vocab.json, tokens.txt or SentencePiece's"))
        .addOption(option("blank", "TOKEN", "CTC: a name, an index, first or last"))
        .addOption(option("separator", "TOKEN", "CTC: between words; a name, an index or none"))
        .addOption(option(SPELLING_COST, "X", "CTC: of spelling out an unknown word, or never"))
        .addOption(option("frame-shift", "SECONDS", "CTC: of stored scores (default: 0.02)"));
  }

  public static CtcOptions from(Arguments arguments) {
    Float cost =
        arguments.text(SPELLING_COST).filter(NEVER::equals).isPresent()
            ? Float.valueOf(Float.POSITIVE_INFINITY)
            : arguments.number(SPELLING_COST).map(Double::floatValue).orElse(null);
    try {
      return new CtcOptions(
          arguments.path("tokens").orElse(null),
          arguments.path("lexicon").orElse(null),
          arguments.text("blank").orElse(null),
          arguments.text("separator").orElse(null),
          cost,
          arguments.number("frame-shift").orElse(null));
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  /** What says the same to another process, in any folder. */
  public static List<String> toArguments(CtcOptions ctc) {
    List<String> words = new ArrayList<>();
    BiConsumer<String, Optional<?>> add =
        (name, value) -> value.ifPresent(given -> words.add("--" + name + "=" + given));
    add.accept("tokens", Optional.ofNullable(ctc.tokens()).map(Path::toAbsolutePath));
    add.accept("lexicon", Optional.ofNullable(ctc.lexicon()).map(Path::toAbsolutePath));
    add.accept("blank", Optional.ofNullable(ctc.blank()));
    add.accept("separator", Optional.ofNullable(ctc.separator()));
    add.accept(
        SPELLING_COST,
        Optional.ofNullable(ctc.spellingCost()).map(x -> x.isInfinite() ? NEVER : x.toString()));
    add.accept("frame-shift", Optional.ofNullable(ctc.frameShift()));
    return words;
  }

  /** The model of {@code --model}, {@code --small-lm} and these options. */
  public static Model openModel(Arguments arguments, LmOptions lm, Progress progress) {
    List<Path> files = new ArrayList<>(lm.models());
    arguments.path("words").ifPresent(files::add);
    String weights = lm.models().size() > 1 ? lm.weights().toString() : "";
    return Models.open(
        arguments.path("model").orElse(null),
        arguments.path("small-lm").orElse(null),
        from(arguments),
        lm.isEmpty() ? null : new LargeLm(files, weights, () -> lm.open(progress)),
        progress);
  }
}
