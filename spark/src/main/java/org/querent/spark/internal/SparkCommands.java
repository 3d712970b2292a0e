package org.querent.spark.internal;

import java.util.List;
import java.util.stream.Stream;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.Dispatcher;
import org.querent.spark.internal.batch.BatchOnSpark;
import org.querent.spark.internal.batch.Work;
import org.querent.spark.internal.train.TrainCommand;

/** The commands that follow {@code querent spark}. */
public final class SparkCommands {
  private SparkCommands() {}

  /** Returns the exit status. */
  public static int run(String[] args, Cluster cluster, Console console) {
    List<Command> commands =
        List.of(
            new TrainCommand(cluster),
            new BatchOnSpark(cluster, Work.DECODE),
            new BatchOnSpark(cluster, Work.RESCORE));
    String[] call = Stream.concat(Stream.of("spark"), Stream.of(args)).toArray(String[]::new);
    return Dispatcher.run(commands, call, console);
  }
}
