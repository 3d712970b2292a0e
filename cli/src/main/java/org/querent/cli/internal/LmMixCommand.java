package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.LineReader;
import org.querent.lm.LanguageModel;
import org.querent.lm.Mixtures;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.Listable;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.mix.Merger;
import org.querent.lm.internal.mix.WeightTuner;
import org.querent.lm.internal.table.NgramTable;

/** {@code lm mix}: finds the weights of a mixture, and writes it as one model. */
final class LmMixCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lm mix",
        "MODEL...",
        "find the best weights for mixing models, or merge them into one",
        "querent lm mix --tune dev.txt general.bin medical.arpa --output mixed.arpa.gz");
  }

  @Override
  public Options options() {
    return LmOptions.addTo(
        new Options()
            .addOption(Command.option("tune", "TEXT", "print the weights that suit this text best"))
            .addOption(Command.option("output", "OUT", "write one merged back-off model")));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    LmOptions lms = LmOptions.from(arguments, arguments.paths(0, Integer.MAX_VALUE));
    Optional<Path> text = arguments.path("tune");
    Optional<Path> output = arguments.path("output");
    if (lms.models().size() < 2) {
      throw new UsageException("mixing needs two models or more");
    } else if (text.isEmpty() && output.isEmpty()) {
      throw new UsageException("--tune or --output is needed");
    } else if (text.isPresent() && arguments.has("lm-weights")) {
      throw new UsageException("--tune finds the weights, so it does not go with --lm-weights");
    }
    LmOutput.check(
        output.orElse(Path.of("-")), Stream.concat(lms.models().stream(), text.stream()).toList());
    List<LanguageModel> parts = lms.openParts(null, console);
    double[] weights =
        text.map(file -> tune(lms, parts, file, console))
            .orElseGet(() -> lms.weights().stream().mapToDouble(weight -> weight).toArray());
    if (text.isPresent()) {
      String line =
          Arrays.stream(weights)
              .mapToObj(weight -> String.format(Locale.ROOT, "%.6f", weight))
              .collect(Collectors.joining(","));
      if (output.filter(Inputs::isStandard).isPresent()) {
        console.note("weights " + line);
      } else {
        console.println(line);
      }
    }
    if (output.isPresent()) {
      List<NgramSource> sources =
          IntStream.range(0, parts.size())
              .mapToObj(i -> ngrams(parts.get(i), lms.models().get(i), lms, console))
              .toList();
      console.begin("merging", 0);
      NgramTable merged = Merger.merge(Mixtures.of(parts, weights), sources);
      LmOutput.write(merged.withoutUnusedWords(), output.get(), console);
    }
  }

  /** Prefers the open model to its file, which may be a pipe. */
  private static NgramSource ngrams(LanguageModel part, Path file, LmOptions lms, Console console) {
    if (part instanceof NgramSource source) {
      return source;
    }
    return part instanceof Listable listable
        ? listable.ngrams()
        : Formats.ngrams(file, lms.load(), console);
  }

  private static double[] tune(
      LmOptions lms, List<LanguageModel> parts, Path text, Console console) {
    WeightTuner tuner = new WeightTuner(parts);
    try (LineReader in = LineReader.open(text)) {
      for (List<String> words = in.readFields(); words != null; words = in.readFields()) {
        tuner.add(words);
      }
    }
    if (tuner.unknown() == tuner.words()) {
      throw new QuerentException(Inputs.name(text), "it has no word that one of the models knows");
    } else if (2 * tuner.unknown() > tuner.words()) {
      console.warn(
          "the models lack most words of " + Inputs.name(text) + "; check its letter case");
    }
    double[] weights = tuner.tune();
    for (int i = 0; i < weights.length; i++) {
      double[] alone = new double[weights.length];
      alone[i] = 1;
      console.note(
          String.format(
              Locale.ROOT,
              "perplexity %s with %s alone",
              LmScoreCommand.formatPerplexity(tuner.perplexity(alone)),
              Inputs.name(lms.models().get(i))));
    }
    console.note(
        String.format(
            Locale.ROOT,
            "perplexity %s with the mixture, on %d words, of which no model knows %d",
            LmScoreCommand.formatPerplexity(tuner.perplexity(weights)),
            tuner.words(),
            tuner.unknown()));
    return weights;
  }
}
