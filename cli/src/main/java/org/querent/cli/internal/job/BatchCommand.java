package org.querent.cli.internal.job;

import java.util.List;
import java.util.Optional;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;

/** A command whose models, once loaded, can serve many batches, as on a Spark executor. */
public interface BatchCommand extends Command {
  /** The models and settings of a call. Several threads may run batches at once. */
  @FunctionalInterface
  interface Loaded {
    /**
     * Works through the inputs.
     *
     * @param lattices where to write them, if and only if the call has {@code --lattices}
     */
    void run(Job job, List<String> inputs, Optional<String> lattices, Console out);
  }

  /** Checks the call and loads its models, which keep warning through {@code console}. */
  Loaded load(Arguments arguments, Console console);

  /** Loads the models, and runs the call's own inputs. */
  default void runOnce(Arguments arguments, Console console) {
    List<String> inputs = arguments.operands(0, Integer.MAX_VALUE);
    Job.run(
        arguments,
        console,
        job -> load(arguments, console).run(job, inputs, arguments.text("lattices"), console));
  }
}
