package org.querent.cli.internal.job;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.decoder.internal.lattice.format.LatticeWriter;
import org.querent.io.internal.OrderedPool;

/** A run through many inputs on several threads, whose results come in input order. */
public final class Job {
  /**
   * How an input is known again in a later run.
   *
   * @param source its file, or its table and then ": " and more
   * @param stamp changes with whatever else its result depends on, beside the options
   * @param release frees what it holds open, if it is not worked on
   */
  public record Input(String source, String id, Supplier<String> stamp, Runnable release) {
    public Input(String source, String id) {
      this(source, id, () -> "", () -> {});
    }
  }

  private final Console console;
  private final @Nullable FinishedInputs finished;
  private @Nullable BiConsumer<Input, String> failures;
  private long done;

  /** A job that prints its results and keeps no journal. */
  public Job(Console console) {
    this(console, null);
  }

  Job(Console console, @Nullable FinishedInputs finished) {
    this.console = console;
    this.finished = finished;
  }

  /** A job for a caller that has its own threads, and wants to know which inputs fail and why. */
  public static Job onOneThread(Console console, BiConsumer<Input, String> failures) {
    Job job = new Job(console);
    job.failures = failures;
    return job;
  }

  /** The inputs so far, those that failed too. */
  public long done() {
    return done;
  }

  /** Adds {@code --output} and {@code --resume}. */
  public static Options addOptions(Options options) {
    return options
        .addOption(Command.option("output", "FILE", "write the results here, once all are there"))
        .addOption(Command.flag("resume", "go on with a run for --output that was stopped"));
  }

  /**
   * Runs a command's whole work under the options of {@link #addOptions}. What it prints to the
   * console goes to the output file.
   */
  public static void run(Arguments arguments, Console console, Consumer<Job> body) {
    Path target = OutputFile.target(arguments);
    if (target == null) {
      body.accept(new Job(console));
    } else {
      OutputFile.write(target, arguments, console, body);
    }
  }

  /**
   * Does {@code work} for each input on any thread, and runs what it returns on this thread in
   * input order. That prints the result and adds the lattice, or reports the input's failure; so
   * that a later run can repeat it, it must not depend on the inputs before it.
   */
  public <I> void forEach(
      Iterator<I> inputs,
      Function<I, Input> identity,
      int threads,
      @Nullable LatticeWriter lattices,
      Function<I, Runnable> work) {
    Consumer<Runnable> deliver =
        delivery -> {
          delivery.run();
          console.flush();
          console.advance(++done);
        };
    if (failures != null) {
      while (inputs.hasNext()) {
        I input = inputs.next();
        long before = console.failures();
        deliver.accept(work.apply(input));
        if (console.failures() > before) {
          failures.accept(identity.apply(input), console.lastError());
        }
      }
    } else if (finished == null) {
      OrderedPool.run(inputs, threads, work, deliver);
    } else {
      var tasks = finished.tasks(inputs, identity, lattices, work);
      OrderedPool.run(tasks, threads, task -> task.get(), deliver);
    }
  }
}
