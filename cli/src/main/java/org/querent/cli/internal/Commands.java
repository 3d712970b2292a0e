package org.querent.cli.internal;

import java.util.ArrayList;
import java.util.List;

/** Every command, in the order of the help text. */
final class Commands {
  private Commands() {}

  static List<Command> all() {
    List<Command> commands = new ArrayList<>();
    commands.add(new LmBuildCommand());
    commands.add(new LmScoreCommand());
    commands.add(new LmInfoCommand());
    commands.add(new LmExportCommand());
    return commands;
  }
}
