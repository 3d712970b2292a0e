package org.querent.cli.internal;

import java.util.List;
import org.apache.commons.cli.Option;

/** Prints the help of the program and of one command. */
final class HelpText {
  private static final int INDENT = 26;
  private static final int WIDTH = 100;

  private HelpText() {}

  static void overview(List<Command> commands, Console console) {
    console.println("usage: querent COMMAND [OPTION...] [ARGUMENT...]\n");
    for (Command command : commands) {
      row(command.help().name(), command.help().summary(), console);
    }
    console.println("\nEach command explains itself, as in:");
    console.println("  querent " + commands.get(0).help().name() + " --help");
  }

  static void command(Command command, Console console) {
    Command.Help help = command.help();
    console.println("usage: querent " + help.name() + " [OPTION...] " + help.operands());
    console.println("\n" + help.summary() + "\n");
    for (Option option : command.options().getOptions()) {
      String value = option.hasArg() ? " " + option.getArgName() : "";
      row("--" + option.getLongOpt() + value, option.getDescription(), console);
    }
    row("--help", "show this text", console);
    console.println("\nexample:\n  " + help.example());
  }

  private static void row(String name, String description, Console console) {
    StringBuilder line = new StringBuilder("  " + name + " ");
    for (String word : description.split(" ")) {
      if (line.length() + word.length() >= WIDTH) {
        console.println(line.toString());
        line.setLength(0);
      }
      line.append(" ".repeat(Math.max(1, INDENT - line.length()))).append(word);
    }
    console.println(line.toString());
  }
}
