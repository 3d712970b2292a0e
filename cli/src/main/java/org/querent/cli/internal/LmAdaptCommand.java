package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.querent.io.internal.Inputs;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable;
import org.querent.train.TrainOptions;
import org.querent.train.internal.adapt.AdaptOptions;
import org.querent.train.internal.adapt.Adapter;
import org.querent.train.internal.adapt.Method;

/** {@code lm adapt}: a small model improved by the counts of a large text. */
final class LmAdaptCommand implements Command {
  private static final int TRIGRAMS = 3;

  @Override
  public Help help() {
    return new Help(
        "lm adapt",
        "MODEL COUNTS...",
        "improve the trigrams that a small model lacks with the counts of a large text",
        "querent lm adapt small.arpa web.counts.gz --tune dev.txt --output adapted.arpa");
  }

  @Override
  public Options options() {
    return LmOptions.addWordsTo(
        new Options()
            .addOption(
                Command.option(
                    "output", "OUT", "ARPA, or Querent's format if named *.qlm (needed)"))
            .addOption(Command.option("tune", "TEXT", "use the weight that suits this text best"))
            .addOption(Command.option("weight", "X", "use this weight, and do not tune"))
            .addOption(
                Command.option("method", "NAME", "exponential (the default), geometric or linear"))
            .addOption(Command.option("order", "N", "the length of n-gram to improve (default: 3)"))
            .addOption(Command.option("min-count", "N", "add only n-grams counted so often"))
            .addOption(Command.option("threads", "N", "threads to use (default: all cores)")));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<Path> inputs = arguments.paths(2, Integer.MAX_VALUE);
    Path output = arguments.requiredPath("output");
    Optional<Path> text = arguments.path("tune");
    Optional<Double> weight = arguments.number("weight");
    AdaptOptions options =
        new AdaptOptions(
            arguments.choice("method", Method.class).orElse(Method.EXPONENTIAL),
            arguments.integer("order", 2, TrainOptions.MAX_ORDER).orElse(TRIGRAMS),
            arguments.integer("min-count", 1, Integer.MAX_VALUE).orElse(1),
            arguments.threads());
    if (text.isPresent() == weight.isPresent()) {
      throw new UsageException("either --tune or --weight is needed, and not both");
    } else if (weight.isPresent() && !options.method().accepts(weight.get())) {
      throw new UsageException(
          "--weight takes a number above 0 and "
              + (options.method() == Method.EXPONENTIAL
                  ? "up to " + (int) Method.MAX_VARIANCE
                  : "below 1"));
    }
    LmOutput.check(output, Stream.concat(inputs.stream(), text.stream()).toList());
    NgramTable small =
        NgramTable.of(Formats.ngrams(inputs.get(0), LmOptions.from(arguments).load(), console));
    Adapter adapter =
        new Adapter(
            small, Inputs.name(inputs.get(0)), inputs.subList(1, inputs.size()), options, console);
    NgramTable table =
        text.isPresent() ? tune(adapter, text.get(), console) : adapter.adapt(weight.orElseThrow());
    NgramSource adapted = table.withoutUnusedWords();
    LmOutput.write(adapted, output, console);
    console.note("wrote " + LmPruneCommand.describe(adapted.expectedCounts()));
  }

  private static NgramTable tune(Adapter adapter, Path text, Console console) {
    Adapter.Tuned tuned = adapter.tune(text);
    console.note(
        String.format(
            Locale.ROOT,
            "with --weight %s, the perplexity of %s goes from %s to %s",
            tuned.weight(),
            Inputs.name(text),
            LmScoreCommand.formatPerplexity(tuned.perplexityBefore()),
            LmScoreCommand.formatPerplexity(tuned.perplexityAfter())));
    if (tuned.perplexityAfter() >= tuned.perplexityBefore()) {
      console.warn("these counts do not help the model on " + Inputs.name(text));
    }
    return tuned.model();
  }
}
