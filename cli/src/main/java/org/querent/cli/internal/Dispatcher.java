package org.querent.cli.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;

/** Finds and runs the command of a call, and turns each failure into one line and a status. */
public final class Dispatcher {
  /** What a shell reports for any program that writes to a closed pipe: 128 + SIGPIPE. */
  private static final int CLOSED_PIPE = 141;

  private Dispatcher() {}

  /** Returns the exit status. */
  public static int run(String[] args, Console console) {
    return run(Commands.all(), args, console);
  }

  /** The same, for another set of commands. */
  public static int run(List<Command> commands, String[] args, Console console) {
    try {
      try {
        dispatch(commands, List.of(args), console);
      } finally {
        console.end();
        console.flush();
      }
    } catch (UsageException e) {
      console.error(String.valueOf(e.getMessage()));
      return 2;
    } catch (QuerentException e) {
      if (IoErrors.isClosedOutput(e)) {
        return CLOSED_PIPE;
      }
      console.error(String.valueOf(e.getMessage()));
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      console.error(explain(e));
    }
    return console.failures() > 0 ? 1 : 0;
  }

  /** One line for a failure that nothing has put into words. */
  public static String explain(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof OutOfMemoryError) {
        return message.contains("native thread")
            ? "the system allows no more threads; lower --threads"
            : Console.outOfMemory();
      }
      if (cause instanceof InternalError && message.contains("unsafe memory access")) {
        return "a mapped file was cut short while in use, or its disk is full or has failed";
      }
      if (cause instanceof QuerentException) {
        return message;
      }
    }
    StackTraceElement[] trace = failure.getStackTrace();
    return "internal error: " + failure + (trace.length > 0 ? " in " + trace[0] : "");
  }

  private static void dispatch(List<Command> commands, List<String> args, Console console) {
    if (args.equals(List.of("--version"))) {
      console.println("querent " + Version.number());
      return;
    }
    if (args.size() > 1 && args.get(0).equals("help")) {
      dispatch(
          commands, Stream.concat(args.stream().skip(1), Stream.of("--help")).toList(), console);
      return;
    }
    for (Command command : commands) {
      List<String> name = List.of(command.help().name().split(" "));
      if (args.size() >= name.size() && args.subList(0, name.size()).equals(name)) {
        run(command, args.subList(name.size(), args.size()), console);
        return;
      }
    }
    if (args.isEmpty()) {
      throw new UsageException("a command is needed; see 'querent --help'");
    }
    List<Command> group =
        commands.stream().filter(c -> c.help().name().startsWith(args.get(0) + " ")).toList();
    int words = group.isEmpty() ? 1 : 2;
    if (args.size() < words) {
      List<String> names = group.stream().map(c -> c.help().name()).toList();
      throw new UsageException("choose one of: " + String.join(", ", names));
    }
    if (List.of("--help", "-h", "help").contains(args.get(words - 1))) {
      HelpText.overview(group.isEmpty() ? commands : group, console);
      return;
    }
    String typed = String.join(" ", args.subList(0, words));
    String hint = Spelling.suggest(typed, commands.stream().map(c -> c.help().name()).toList());
    throw new UsageException(
        "no command '" + typed + "'" + (hint.isEmpty() ? "; see 'querent --help'" : hint));
  }

  private static void run(Command command, List<String> args, Console console) {
    List<String> flags = args.contains("--") ? args.subList(0, args.indexOf("--")) : args;
    if (flags.contains("--help") || flags.contains("-h")) {
      HelpText.command(command, console);
      return;
    }
    try {
      command.run(parse(command.options(), args), console);
    } catch (UsageException e) {
      String message = String.valueOf(e.getMessage());
      String name = command.help().name();
      throw message.endsWith("?")
          ? e
          : new UsageException(message + "; see 'querent " + name + " --help'");
    }
  }

  public static Arguments parse(Options options, List<String> args) {
    try {
      // An abbreviation that works today would break when a later option shares its start.
      DefaultParser parser =
          DefaultParser.builder()
              .setAllowPartialMatching(false)
              .setStripLeadingAndTrailingQuotes(false)
              .get();
      return new Arguments(parser.parse(options, args.toArray(String[]::new)));
    } catch (UnrecognizedOptionException e) {
      String typed = Arrays.stream(e.getOption().split("=")).findFirst().orElse("");
      List<String> names = options.getOptions().stream().map(o -> "--" + o.getLongOpt()).toList();
      throw new UsageException("no option " + typed + Spelling.suggest(typed, names));
    } catch (MissingArgumentException e) {
      throw new UsageException("--" + e.getOption().getLongOpt() + " needs a value");
    } catch (ParseException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
