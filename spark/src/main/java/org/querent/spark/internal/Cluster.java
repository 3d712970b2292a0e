package org.querent.spark.internal;

import java.io.IOException;
import java.util.function.BiConsumer;
import org.apache.commons.cli.Option;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Dispatcher;
import org.querent.cli.internal.UsageException;
import org.querent.io.QuerentException;

/** The Spark context, started when a sound call needs it: spark-submit's, or else a local one. */
public final class Cluster implements AutoCloseable {
  private static final int MAX_PARTITIONS = 99_999;

  private @Nullable JavaSparkContext context;

  public static Option partitionsOption() {
    return Command.option("partitions", "N", "the number of tasks (default: by size and cores)");
  }

  /** The value of {@code --partitions}, or 0. */
  public static int partitions(Arguments arguments) {
    return arguments.integer("partitions", 1, MAX_PARTITIONS).orElse(0);
  }

  /** The {@code chosen} number of tasks, or for 0 two for each core and at least {@code bySize}. */
  public static int partitions(JavaSparkContext spark, int chosen, long bySize) {
    long wanted = Math.max(2L * spark.defaultParallelism(), bySize);
    return chosen > 0 ? chosen : (int) Math.min(MAX_PARTITIONS, wanted);
  }

  /** Runs jobs, and throws what made a task fail as if it had been thrown here. */
  public void run(BiConsumer<JavaSparkContext, Storage> jobs) {
    try {
      JavaSparkContext spark = context();
      jobs.accept(spark, new Storage(spark));
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw explain(e);
    }
  }

  private static RuntimeException explain(Exception failure) {
    Throwable last = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof QuerentException || cause instanceof UsageException) {
        return (RuntimeException) cause;
      }
      if (cause instanceof OutOfMemoryError) {
        return new QuerentException(
            "Spark", "a task ran out of memory; raise --partitions, or the executors' heap");
      }
      last = cause;
    }
    boolean told = last instanceof SparkException || last instanceof IOException;
    String message = told ? String.valueOf(last.getMessage()) : Dispatcher.explain(last);
    return new QuerentException("Spark", message.lines().findFirst().orElse(""));
  }

  private JavaSparkContext context() {
    if (context == null) {
      SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "querent");
      if (!conf.contains("spark.master")) {
        conf.setMaster("local[*]")
            .setIfMissing("spark.driver.host", "127.0.0.1")
            .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
            .setIfMissing("spark.ui.enabled", "false");
      }
      // Many clusters default to Kryo, which cannot write Java's records. Sorts choose their own.
      conf.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
      context = new JavaSparkContext(conf);
    }
    return context;
  }

  @Override
  public void close() {
    if (context != null) {
      context.close();
    }
  }
}
