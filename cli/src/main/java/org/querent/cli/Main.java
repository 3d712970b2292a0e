package org.querent.cli;

import org.querent.cli.internal.Console;
import org.querent.cli.internal.Dispatcher;

/** The {@code querent} command. */
public final class Main {
  private Main() {}

  /** Exits with 0 on success, 1 when some input failed, and 2 for a wrong call. */
  public static void main(String[] args) {
    System.exit(Dispatcher.run(args, Console.system()));
  }
}
