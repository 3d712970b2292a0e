package org.querent.cli.internal;

import java.util.ArrayList;
import java.util.List;
import org.querent.cli.internal.decode.DecodeCommand;
import org.querent.cli.internal.decode.GraphCommand;

/** Every command, in the order of the help text. */
final class Commands {
  private Commands() {}

  static List<Command> all() {
    List<Command> commands = new ArrayList<>();
    commands.add(new DecodeCommand());
    commands.add(new GraphCommand());
    commands.add(new LmBuildCommand());
    commands.add(new LmScoreCommand());
    commands.add(new LmInfoCommand());
    commands.add(new LmExportCommand());
    commands.add(new LmPruneCommand());
    commands.add(new LmMixCommand());
    return commands;
  }
}
