package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.querent.io.Progress;
import org.querent.train.TrainOptions;
import org.querent.train.internal.Training;

/** What {@code lm train} and {@code lm count} share: the inputs and how to count them. */
public final class TrainArguments {

  private TrainArguments() {}

  public static Options addTo(Options options) {
    return options
        .addOption(Command.option("order", "N", "the length of the longest n-gram (needed)"))
        .addOption(Command.flag("counts", "the inputs are count files or Web 1T folders, not text"))
        .addOption(
            Command.option(
                "prune", "N,N,...", "by length, drop n-grams seen at most so often, as in 0,1,2"))
        .addOption(Command.option("vocab", "FILE", "keep only the words of this list"))
        .addOption(Command.option("max-words", "N", "keep only the N most frequent words"))
        .addOption(Command.flag("unk", "count other words as <unk> (default: drop their n-grams)"))
        .addOption(
            Command.option(
                "memory", "SIZE", "memory for sorting, beside the vocabulary (default: 1G)"))
        .addOption(Command.option("temp", "DIR", "where to sort (default: beside the output)"))
        .addOption(Command.option("threads", "N", "threads to use (default: all cores)"));
  }

  /** The job that the call describes. It must not write over one of its inputs. */
  static Training job(Arguments arguments, TrainOptions options, Path output, Progress progress) {
    List<Path> inputs = arguments.paths(1, Integer.MAX_VALUE);
    LmOutput.check(
        output, Stream.concat(inputs.stream(), arguments.path("vocab").stream()).toList());
    return arguments.has("counts")
        ? Training.ofCounts(inputs, options, progress)
        : Training.ofText(inputs, options, progress);
  }

  public static TrainOptions options(Arguments arguments) {
    TrainOptions options =
        TrainOptions.ofOrder(
            arguments
                .integer("order", 1, TrainOptions.MAX_ORDER)
                .orElseThrow(() -> new UsageException("--order is needed")));
    long memory = arguments.memory().orElse(options.memory());
    return withCutoffs(options, arguments.text("prune").orElse("0"))
        .withVocabulary(arguments.path("vocab").orElse(null))
        .withMaxWords(
            arguments.integer("max-words", 1, Integer.MAX_VALUE).orElse(Integer.MAX_VALUE))
        .withMapToUnknown(arguments.has("unk"))
        .withMemory(memory)
        .withThreads(arguments.threads())
        .withTemporaryFolder(arguments.path("temp").orElse(null));
  }

  private static TrainOptions withCutoffs(TrainOptions options, String text) {
    try {
      return options.withCutoffs(
          Arrays.stream(text.strip().split(" *[, ] *", -1)).map(Long::valueOf).toList());
    } catch (NumberFormatException e) {
      throw new UsageException("--prune takes whole numbers, as in 0,1,2, not '" + text + "'");
    } catch (IllegalArgumentException e) {
      throw new UsageException("--prune " + text + ": " + e.getMessage());
    }
  }
}
