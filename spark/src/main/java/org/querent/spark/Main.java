package org.querent.spark;

import org.querent.cli.internal.Console;
import org.querent.spark.internal.Cluster;
import org.querent.spark.internal.SparkCommands;

/** {@code train}, {@code decode} and {@code rescore} on Spark. */
public final class Main {
  private Main() {}

  /** Exits with 1 when some input failed, and with 2 for a wrong call. */
  public static void main(String[] args) {
    int status;
    try (Cluster cluster = new Cluster()) {
      status = SparkCommands.run(args, cluster, Console.system());
    }
    // YARN wants a driver that has succeeded to return.
    if (status != 0) {
      System.exit(status);
    }
  }
}
