package org.querent.cli;

import org.querent.cli.internal.Console;
import org.querent.cli.internal.Dispatcher;
import org.querent.io.internal.Scratch;

/** The {@code querent} command. */
public final class Main {
  private Main() {}

  /** Exits with 0 on success, 1 when some input failed, and 2 for a wrong call. */
  public static void main(String[] args) {
    Console console = Console.system();
    // Work that waits for a thread which has died would wait for ever.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          try {
            console.error(Dispatcher.explain(failure));
          } finally {
            if (!Scratch.isStopping()) {
              System.exit(1);
            }
          }
        });
    System.exit(Dispatcher.run(args, console));
  }
}
