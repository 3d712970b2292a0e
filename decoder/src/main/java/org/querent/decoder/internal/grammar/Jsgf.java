package org.querent.decoder.internal.grammar;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.querent.decoder.internal.grammar.Expansion.Alternatives;
import org.querent.decoder.internal.grammar.Expansion.Reference;
import org.querent.decoder.internal.grammar.Expansion.Repeat;
import org.querent.decoder.internal.grammar.Expansion.Sequence;
import org.querent.decoder.internal.grammar.Expansion.Text;
import org.querent.decoder.internal.grammar.JsgfLexer.Kind;

/** One file of the Java Speech Grammar Format 1.0, parsed by recursive descent. */
final class Jsgf {
  /** How deep groups and rules may lie within each other. */
  static final int MAX_DEPTH = 500;

  private static final Pattern NUMBER =
      Pattern.compile("(\\d{1,20}(\\.\\d{0,20})?|\\.\\d{1,20})([eE][-+]?\\d{1,2})?[fF]?");

  final String source;
  final Map<String, Expansion> rules = new LinkedHashMap<>();
  final List<String> publicRules = new ArrayList<>();

  /** Each is a grammar's name, a dot, and a rule's name or a star. */
  final List<Reference> imports = new ArrayList<>();

  /** Every text, whether a public rule uses it or not. */
  final List<String> texts = new ArrayList<>();

  private final JsgfLexer in;
  private String name = "";

  /** Parses a text whose last line has its end. The header and the name may be missing. */
  Jsgf(String text, String source) {
    this.source = source;
    this.in = new JsgfLexer(text, source);
    if (in.kind() == Kind.WORD && in.value().equalsIgnoreCase("#JSGF")) {
      for (long header = in.line(); in.kind() == Kind.WORD && in.line() == header; ) {
        in.advance();
      }
      in.skip(";");
    }
    if (in.skip("grammar")) {
      name = in.take(Kind.WORD, "the grammar's name");
      require(";");
    }
    while (in.kind() != Kind.END) {
      if (in.skip("import")) {
        long line = in.line();
        imports.add(new Reference(in.take(Kind.RULE, "<grammar.rule>"), line));
      } else {
        rule();
      }
      require(";");
    }
  }

  /** Whether {@code qualifier} is this grammar's name, with or without its package. */
  boolean isCalled(String qualifier) {
    return name.equals(qualifier) || name.endsWith("." + qualifier);
  }

  private void rule() {
    boolean isPublic = in.skip("public");
    if (in.kind() == Kind.RULE && rules.containsKey(in.value())) {
      throw in.error("the rule <" + in.value() + "> is defined twice");
    }
    String rule = in.take(Kind.RULE, "a rule, as in <name> = words;");
    require("=");
    rules.put(rule, alternatives(0));
    if (isPublic) {
      publicRules.add(rule);
    }
  }

  private Expansion alternatives(int depth) {
    if (depth > MAX_DEPTH) {
      throw in.error("groups lie more than " + MAX_DEPTH + " deep");
    }
    List<Expansion> choices = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    do {
      if (in.kind() == Kind.WEIGHT && !NUMBER.matcher(in.value()).matches()) {
        throw in.error("the weight /" + in.value() + "/ is not a number of at least 0");
      }
      weights.add(in.kind() == Kind.WEIGHT ? Double.parseDouble(in.take(Kind.WEIGHT, "")) : 1);
      List<Expansion> items = new ArrayList<>();
      do {
        items.add(repeated(item(depth)));
      } while (beginsItem());
      choices.add(new Sequence(items));
    } while (in.skip("|"));
    return new Alternatives(choices, weights);
  }

  private boolean beginsItem() {
    return switch (in.kind()) {
      case WORD, QUOTED, RULE -> true;
      case SIGN -> in.value().equals("(") || in.value().equals("[");
      case WEIGHT, END -> false;
    };
  }

  private Expansion item(int depth) {
    if (!beginsItem()) {
      throw in.expected("a word, a rule or a group");
    }
    if (in.kind() == Kind.SIGN) {
      boolean optional = in.value().equals("[");
      in.advance();
      Expansion group = alternatives(depth + 1);
      require(optional ? "]" : ")");
      return optional ? new Repeat(group, true, false) : group;
    }
    if (in.kind() == Kind.RULE) {
      long line = in.line();
      String rule = in.take(Kind.RULE, "");
      return switch (rule) {
        case "NULL" -> new Text("");
        case "VOID" -> new Alternatives(List.of(), List.of());
        default -> new Reference(rule, line);
      };
    }
    String text = in.take(in.kind(), "");
    texts.add(text);
    return new Text(text);
  }

  private Expansion repeated(Expansion item) {
    if (in.skip("*")) {
      return new Repeat(item, true, true);
    }
    return in.skip("+") ? new Repeat(item, false, true) : item;
  }

  private void require(String sign) {
    if (!in.skip(sign)) {
      throw in.expected("'" + sign + "'");
    }
  }
}
