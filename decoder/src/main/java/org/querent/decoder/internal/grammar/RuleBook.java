package org.querent.decoder.internal.grammar;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.querent.decoder.internal.grammar.Expansion.Reference;
import org.querent.io.QuerentException;

/** A JSGF file and those that it imports, which lie beside it or in their package's folders. */
final class RuleBook {
  private static final Pattern IMPORT = Pattern.compile("[\\w$-][\\w$.-]{0,200}\\.[^.]+");

  /** A rule, and the grammar whose names its references use. */
  record Rule(Jsgf grammar, String name) {
    Expansion body() {
      return Objects.requireNonNull(grammar.rules.get(name));
    }
  }

  private final Jsgf main;

  /** By the name that an import gives. */
  private final Map<String, Jsgf> imported = new HashMap<>();

  RuleBook(Jsgf main, Path file) {
    this.main = main;
    Deque<Jsgf> pending = new ArrayDeque<>(List.of(main));
    while (!pending.isEmpty()) {
      Jsgf grammar = pending.pop();
      for (Reference use : grammar.imports) {
        if (!IMPORT.matcher(use.name()).matches()) {
          throw error(grammar, use, "is no import such as <grammar.rule> or <grammar.*>");
        }
        if (!imported.containsKey(qualifier(use.name()))) {
          Path found = find(file, grammar, use);
          Jsgf other = new Jsgf(GrammarFile.text(found), found.toString());
          imported.put(qualifier(use.name()), other);
          pending.add(other);
        }
      }
    }
  }

  List<String> texts() {
    List<String> texts = new ArrayList<>(main.texts);
    imported.values().forEach(grammar -> texts.addAll(grammar.texts));
    return texts;
  }

  /** The rule that {@code grammar} means: its own, or else a public one that it imports. */
  Rule resolve(Jsgf grammar, Reference use) {
    String qualifier = qualifier(use.name());
    String name = last(use.name());
    if (grammar.rules.containsKey(use.name())) {
      return new Rule(grammar, use.name());
    }
    if (grammar.isCalled(qualifier) && grammar.rules.containsKey(name)) {
      return new Rule(grammar, name);
    }
    List<Rule> found = new ArrayList<>();
    for (Reference line : grammar.imports) {
      Jsgf other = Objects.requireNonNull(imported.get(qualifier(line.name())));
      boolean meant =
          qualifier.isEmpty()
              ? List.of("*", name).contains(last(line.name()))
              : other.isCalled(qualifier);
      if (meant && other.publicRules.contains(name)) {
        found.add(new Rule(other, name));
      }
    }
    if (found.stream().distinct().count() != 1) {
      throw error(grammar, use, found.isEmpty() ? "is not defined" : "is in several grammars");
    }
    return found.get(0);
  }

  static QuerentException error(Jsgf grammar, Reference use, String cause) {
    return new QuerentException(
        grammar.source, "line " + use.line(), "<" + use.name() + "> " + cause);
  }

  private static Path find(Path beside, Jsgf grammar, Reference use) {
    String name = qualifier(use.name());
    for (String path : List.of(name.replace('.', '/'), name, last(name))) {
      for (String extension : List.of(".gram", ".jsgf")) {
        if (Files.isRegularFile(beside.resolveSibling(path + extension))) {
          return beside.resolveSibling(path + extension);
        }
      }
    }
    throw error(grammar, use, "needs the file " + beside.resolveSibling(last(name) + ".gram"));
  }

  private static String qualifier(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }

  private static String last(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }
}
