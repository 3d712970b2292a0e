package org.querent.spark.internal.train;

import java.util.List;
import java.util.Set;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.TrainArguments;
import org.querent.cli.internal.UsageException;
import org.querent.io.internal.LineReader;
import org.querent.spark.internal.Cluster;
import org.querent.spark.internal.Staging;
import org.querent.spark.internal.Storage;
import org.querent.train.Smoothing;
import org.querent.train.TrainOptions;
import org.querent.train.internal.text.WordList;

/** {@code querent spark train}. */
public record TrainCommand(Cluster cluster) implements Command {
  /** The options of {@code lm train} that say what the model is. */
  private static final List<String> SHARED = List.of("order", "prune", "vocab", "max-words", "unk");

  @Override
  public Help help() {
    return new Help(
        "spark train",
        "TEXT...",
        "train an n-gram model on a cluster, from files, folders or patterns",
        "querent spark train --order 4 --prune 0,0,1 --output news.arpa.gz 'news/*.gz'");
  }

  @Override
  public Options options() {
    Options local = TrainArguments.addTo(new Options());
    Options options =
        new Options()
            .addOption(Command.option("output", "OUT", "a new ARPA file, or *.gz (needed)"))
            .addOption(
                Command.option(
                    "smoothing", "NAME", "kneser-ney (the default), absolute or stupid"));
    SHARED.forEach(name -> options.addOption(local.getOption(name)));
    return options.addOption(Cluster.partitionsOption());
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> inputs = arguments.operands(1, Integer.MAX_VALUE);
    String output =
        arguments.text("output").orElseThrow(() -> new UsageException("--output is needed"));
    if (output.matches("(?is).*\\.(qlm|xz|bz2)")) {
      throw new UsageException("--output takes ARPA, plain or *.gz; 'lm build' converts that");
    }
    TrainOptions options =
        TrainArguments.options(arguments)
            .withSmoothing(
                arguments.choice("smoothing", Smoothing.class).orElse(Smoothing.KNESER_NEY));
    int partitions = Cluster.partitions(arguments);
    cluster.run(
        (spark, storage) -> {
          Set<String> allowed = arguments.text("vocab").map(f -> words(f, storage)).orElse(null);
          try (Staging staging = new Staging(storage, output)) {
            var parts = new ArpaParts(storage, staging, output.endsWith(".gz"));
            List<Long> counts =
                new SparkTraining(spark, storage, options, console)
                    .run(inputs, allowed, partitions, parts);
            long total = counts.stream().mapToLong(Long::longValue).sum();
            console.note("wrote " + total + " n-grams, by length " + counts);
          }
        });
  }

  private static Set<String> words(String file, Storage storage) {
    try (LineReader lines = storage.lines(storage.resolve(file))) {
      return WordList.read(lines);
    }
  }
}
