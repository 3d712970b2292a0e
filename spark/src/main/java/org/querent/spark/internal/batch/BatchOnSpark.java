package org.querent.spark.internal.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.apache.commons.cli.Options;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.output.Format;
import org.querent.spark.internal.Cluster;
import org.querent.spark.internal.Staging;
import org.querent.spark.internal.Storage;

/** {@code querent spark decode} and {@code querent spark rescore}: the driver's side. */
public record BatchOnSpark(Cluster cluster, Work work) implements Command {
  /** The options of the local commands that have no meaning here, or another one. */
  private static final Set<String> LOCAL_ONLY =
      Set.of(
          "output",
          "resume",
          "threads",
          "lattices",
          "lattice-format",
          "nbest-in",
          "graph-costs",
          "acoustic-costs",
          "lm-scale",
          "live",
          "rate",
          "endpoint",
          "serve",
          "confidences");

  private static final Set<String> OWN = Set.of("output", "write-lattices", "partitions");

  /** A lost task then costs minutes, and a slow one does not hold up the job for longer. */
  private static final int UTTERANCES_PER_TASK = 500;

  private static final int WARNINGS = 50;

  @Override
  public Help help() {
    return work == Work.DECODE
        ? new Help(
            "spark decode",
            "INPUT...",
            "recognize recordings or a Kaldi data folder on a cluster",
            "querent spark decode --lm large.qlm --output decoded recordings/")
        : new Help(
            "spark rescore",
            "LATTICES...",
            "rescore lattices on a cluster",
            "querent spark rescore --model graph --lm large.qlm --output rescored decoded/lattices");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(Command.option("output", "DIR", "a new folder for the results (needed)"))
            .addOption(Command.flag("write-lattices", "put Kaldi's lattices there too"))
            .addOption(Cluster.partitionsOption());
    work.command().options().getOptions().stream()
        .filter(option -> !LOCAL_ONLY.contains(option.getLongOpt()))
        .forEach(options::addOption);
    return options;
  }

  @Override
  public void run(Arguments arguments, Console console) {
    arguments.operands(1, Integer.MAX_VALUE);
    String output =
        arguments.text("output").orElseThrow(() -> new UsageException("--output is needed"));
    if (Format.of(arguments).isSubtitles()) {
      throw new UsageException("subtitles are for one recording; use text, json or ctm");
    }
    int partitions = Cluster.partitions(arguments);
    cluster.run(
        (spark, storage) -> {
          try (Staging staging = new Staging(storage, output)) {
            ShardTask task = task(arguments, storage, staging);
            List<ShardTask.Outcome> outcomes = run(spark, task, arguments, partitions);
            publish(outcomes, task);
            report(outcomes, output, console);
          }
        });
  }

  private List<ShardTask.Outcome> run(
      JavaSparkContext spark, ShardTask task, Arguments arguments, int partitions) {
    Shards inputs = new Shards(work, arguments, task.storage());
    long bySize = Math.max(inputs.size() / UTTERANCES_PER_TASK, inputs.archives());
    List<List<Input>> shards = inputs.deal(Cluster.partitions(spark, partitions, bySize));
    return spark.parallelize(shards, shards.size()).map(task::run).collect();
  }

  private ShardTask task(Arguments arguments, Storage storage, Staging staging) {
    List<String> options = new ArrayList<>();
    List<ShardTask.ModelFile> models = new ArrayList<>();
    for (String option : arguments.given()) {
      if (OWN.contains(option)) {
        continue;
      }
      if (arguments.all(option).isEmpty()) {
        options.add("--" + option);
      }
      for (String value : arguments.all(option)) {
        if (arguments.namesFiles(option) && !(option.equals("model") && value.equals("built-in"))) {
          Path path = storage.status(storage.resolve(value)).getPath();
          models.add(new ShardTask.ModelFile(option, path));
        } else {
          options.add("--" + option + "=" + value);
        }
      }
    }
    boolean lattices = arguments.has("write-lattices");
    return new ShardTask(
        UUID.randomUUID().toString(), work, options, models, lattices, storage, staging);
  }

  private static void publish(List<ShardTask.Outcome> outcomes, ShardTask task) {
    Storage storage = task.storage();
    Path assembly = task.staging().assembly();
    for (int i = 0; i < outcomes.size(); i++) {
      ShardTask.Outcome outcome = outcomes.get(i);
      String part = String.format(Locale.ROOT, "part-%05d", i);
      move(storage, outcome, ShardTask.RESULTS, assembly, part);
      if (outcome.failed() > 0) {
        move(storage, outcome, ShardTask.ERRORS, assembly, part);
      }
      if (task.lattices() && outcome.done() > 0) {
        String name = String.format(Locale.ROOT, "lat.%05d.gz", i + 1);
        move(storage, outcome, ShardTask.LATTICES, assembly, name);
      }
    }
    task.staging().publish(assembly);
  }

  private static void move(
      Storage storage, ShardTask.Outcome outcome, String kind, Path assembly, String name) {
    Path folder = new Path(assembly, kind);
    storage.makeFolder(folder);
    storage.rename(new Path(outcome.folder(), kind), new Path(folder, name));
  }

  private static void report(List<ShardTask.Outcome> outcomes, String output, Console console) {
    outcomes.stream()
        .flatMap(outcome -> outcome.warnings().stream())
        .distinct()
        .limit(WARNINGS)
        .forEach(console::note);
    long done = outcomes.stream().mapToLong(ShardTask.Outcome::done).sum();
    long failed = outcomes.stream().mapToLong(ShardTask.Outcome::failed).sum();
    console.note("wrote " + done + " utterances to " + output);
    outcomes.stream()
        .filter(outcome -> outcome.failed() > 0)
        .findFirst()
        .ifPresent(
            first ->
                console.error(
                    failed
                        + " failed, as listed in "
                        + output
                        + "/errors; the first: "
                        + first.firstError()));
  }
}
