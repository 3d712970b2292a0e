package org.querent.cli.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;

/**
 * {@code querent completion}: a shell's script, made from the commands so that it is never stale.
 */
final class CompletionCommand implements Command {
  /** An empty reply makes the shell complete a file name. Bash 3.2 has no mapfile. */
  private static final String BASH =
      """
      _querent() {
        local word=${COMP_WORDS[COMP_CWORD]} names= flags=
        case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
      CASES  esac
        [[ $word == -* ]] && names=$flags
        COMPREPLY=($(compgen -W "$names" -- "$word"))
      }
      complete -o default -F _querent querent""";

  private static final String ZSH =
      """
      _querent() {
        local names= flags=
        case "${words[2,CURRENT-1]} " in
      CASES  esac
        [[ $PREFIX == -* ]] && names=$flags
        compadd -- ${=names} || _files
      }
      compdef _querent querent""";

  private final Supplier<List<Command>> commands;

  CompletionCommand(Supplier<List<Command>> commands) {
    this.commands = commands;
  }

  @Override
  public Help help() {
    return new Help(
        "completion",
        "bash|zsh|fish",
        "print the script that completes commands and options in a shell",
        "source <(querent completion bash)");
  }

  @Override
  public Options options() {
    return new Options();
  }

  @Override
  public void run(Arguments arguments, Console console) {
    String shell = arguments.operands(1, 1).get(0);
    console.println(
        switch (shell) {
          case "bash" -> BASH.replace("CASES", cases());
          case "zsh" -> ZSH.replace("CASES", cases());
          case "fish" -> fish();
          default -> throw new UsageException("expected bash, zsh or fish, not '" + shell + "'");
        });
  }

  /** The words that may follow nothing, and those that may follow a group's name such as "lm". */
  private Map<String, Set<String>> followers() {
    Map<String, Set<String>> followers = new LinkedHashMap<>();
    for (Command command : commands.get()) {
      String before = "";
      for (String word : command.help().name().split(" ")) {
        followers.computeIfAbsent(before, key -> new LinkedHashSet<>()).add(word);
        before = word;
      }
    }
    return followers;
  }

  private String cases() {
    StringBuilder cases = new StringBuilder();
    followers()
        .forEach(
            (before, names) -> {
              cases.append("    '" + before + " ') names='" + String.join(" ", names) + "'");
              cases.append(before.isEmpty() ? " flags='--help --version'" : " flags=--help");
              cases.append(" ;;\n");
            });
    for (Command command : commands.get()) {
      cases.append("    '" + command.help().name() + " '*) flags='--help");
      command.options().getOptions().forEach(option -> cases.append(" --" + option.getLongOpt()));
      cases.append("' ;;\n");
    }
    return cases.toString();
  }

  private String fish() {
    List<String> lines = new ArrayList<>();
    lines.add("function __querent_after");
    lines.add("  set -l words (commandline -opc)");
    lines.add("  string match -q -- $argv[1] \"$words[2..] \"");
    lines.add("end");
    lines.add("complete -c querent -l help");
    followers()
        .forEach(
            (before, names) ->
                lines.add(after(before + " ") + " -f -a " + quote(String.join(" ", names))));
    for (Command command : commands.get()) {
      for (Option option : command.options().getOptions()) {
        lines.add(
            after(command.help().name() + " *")
                + (option.hasArg() ? " -r -l " : " -l ")
                + option.getLongOpt()
                + " -d "
                + quote(option.getDescription()));
      }
    }
    return String.join("\n", lines);
  }

  private static String after(String pattern) {
    return "complete -c querent -n '__querent_after \"" + pattern + "\"'";
  }

  private static String quote(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
  }
}
