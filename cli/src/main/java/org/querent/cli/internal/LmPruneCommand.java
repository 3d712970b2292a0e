package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.cli.Options;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable;
import org.querent.train.internal.prune.PruneOptions;
import org.querent.train.internal.prune.Pruner;

/** {@code lm prune}: a small model from a large one. */
final class LmPruneCommand implements Command {
  /** A share, unlike a threshold, gives a model of a useful size whatever the input's. */
  private static final int DEFAULT_SHRINKAGE = 10;

  @Override
  public Help help() {
    return new Help(
        "lm prune",
        "MODEL OUT",
        "drop the n-grams that matter least; by default nine in ten",
        "querent lm prune large.arpa.gz small.arpa --order 2 --max-ngrams 300000");
  }

  @Override
  public Options options() {
    return LmOptions.addWordsTo(
        new Options()
            .addOption(
                Command.option(
                    "threshold", "X", "drop n-grams worth less than this share of the perplexity"))
            .addOption(Command.option("max-ngrams", "N", "keep at most N, unigrams included"))
            .addOption(Command.option("order", "N", "drop all longer n-grams"))
            .addOption(
                Command.flag(
                    "keep-probabilities", "change only the back-off weights of what is kept")));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<Path> paths = arguments.paths(2, 2);
    LmOutput.check(paths.get(1), paths.subList(0, 1));
    double threshold = arguments.number("threshold").orElse(0.0);
    if (threshold < 0) {
      throw new UsageException("--threshold takes a number from 0, such as 1e-7");
    }
    PruneOptions options =
        new PruneOptions(
            threshold,
            arguments
                .integer("max-ngrams", 1, Integer.MAX_VALUE)
                .map(Long::valueOf)
                .orElse(Long.MAX_VALUE),
            arguments.integer("order", 1, Integer.MAX_VALUE).orElse(Integer.MAX_VALUE),
            !arguments.has("keep-probabilities"));
    NgramTable large =
        NgramTable.of(Formats.ngrams(paths.get(0), LmOptions.from(arguments).load(), console));
    int words = large.size(1);
    if (!arguments.has("threshold") && !arguments.has("max-ngrams") && !arguments.has("order")) {
      options = options.withMaxNgrams(words + (large.size() - words) / DEFAULT_SHRINKAGE);
    } else if (options.maxNgrams() < words) {
      console.warn("all " + words + " unigrams are kept, which is more than --max-ngrams");
    }
    console.begin("pruning", 0);
    NgramSource small = Pruner.prune(large, options).withoutUnusedWords();
    LmOutput.write(small, paths.get(1), console);
    console.note(
        "kept "
            + describe(small.expectedCounts())
            + " of "
            + describe(large.withoutUnusedWords().expectedCounts()));
  }

  /** The numbers of n-grams of each length, for a message. */
  static String describe(List<Long> counts) {
    long total = counts.stream().mapToLong(Long::longValue).sum();
    return counts.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(" + ", total + " n-grams (", ")"));
  }
}
