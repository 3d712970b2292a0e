package org.querent.decoder.internal.grammar;

import static org.querent.wfst.Fst.EPSILON;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.querent.decoder.internal.grammar.Expansion.Alternatives;
import org.querent.decoder.internal.grammar.Expansion.Reference;
import org.querent.decoder.internal.grammar.Expansion.Repeat;
import org.querent.decoder.internal.grammar.Expansion.Sequence;
import org.querent.decoder.internal.grammar.Expansion.Text;
import org.querent.decoder.internal.grammar.RuleBook.Rule;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/**
 * Thompson's construction: a copy of each rule wherever it is used. No part adds an arc into its
 * first state or out of its last, so parts can share those.
 */
final class Unfolding {
  /** Rules that each use the next twice would otherwise fill any heap. */
  static final int MAX_ARCS = 1_000_000;

  private record Span(int from, int to) {}

  private final RuleBook book;
  private final Function<String, int[]> labels;
  private final boolean weighted;
  private final String source;
  private final FstBuilder out = new FstBuilder();
  private final Map<Rule, Span> open = new HashMap<>();

  private Unfolding(
      RuleBook book, Function<String, int[]> labels, boolean weighted, String source) {
    this.book = book;
    this.labels = labels;
    this.weighted = weighted;
    this.source = source;
  }

  /**
   * An acceptor with empty arcs.
   *
   * @param labels the words of a text
   */
  static Fst of(
      Expansion start,
      Jsgf grammar,
      RuleBook book,
      Function<String, int[]> labels,
      boolean weighted) {
    Unfolding unfolding = new Unfolding(book, labels, weighted, grammar.source);
    unfolding.out.ensureStates(2).setStart(0).setFinal(1, 0);
    unfolding.add(start, grammar, 0, 1, 0);
    return unfolding.out.build();
  }

  private void add(Expansion part, Jsgf grammar, int from, int to, int depth) {
    if (out.arcCount() > MAX_ARCS || depth > 2 * Jsgf.MAX_DEPTH) {
      throw new QuerentException(
          source,
          "with each rule written out where it is used, the grammar is too "
              + (out.arcCount() > MAX_ARCS ? "large: over " + MAX_ARCS + " arcs" : "deep"));
    }
    if (part instanceof Text text) {
      addWords(labels.apply(text.text()), from, to);
    } else if (part instanceof Sequence sequence) {
      List<Expansion> items = sequence.items();
      for (int i = 0, state = from; i < items.size(); i++) {
        int next = i + 1 < items.size() ? out.addState() : to;
        add(items.get(i), grammar, state, next, depth + 1);
        state = next;
      }
    } else if (part instanceof Alternatives alternatives) {
      double total = alternatives.weights().stream().mapToDouble(Double::doubleValue).sum();
      for (int i = 0; i < alternatives.choices().size(); i++) {
        double weight = alternatives.weights().get(i);
        if (weight > 0) {
          int first = after(from, weighted ? Math.log(total / weight) : 0);
          add(alternatives.choices().get(i), grammar, first, to, depth + 1);
        }
      }
    } else if (part instanceof Repeat repeat) {
      addRepeat(repeat, grammar, from, to, depth);
    } else {
      addRule((Reference) part, grammar, from, to, depth);
    }
  }

  private void addWords(int[] words, int from, int to) {
    int state = from;
    for (int i = 0; i + 1 < words.length; i++) {
      int next = out.addState();
      out.addArc(state, words[i], words[i], 0, next);
      state = next;
    }
    int last = words.length == 0 ? EPSILON : words[words.length - 1];
    out.addArc(state, last, last, 0, to);
  }

  private void addRepeat(Repeat repeat, Jsgf grammar, int from, int to, int depth) {
    if (repeat.optional()) {
      join(from, to);
    }
    if (repeat.many()) {
      int first = after(from, 0);
      int last = out.addState();
      add(repeat.item(), grammar, first, last, depth + 1);
      join(last, first);
      join(last, to);
    } else {
      add(repeat.item(), grammar, from, to, depth + 1);
    }
  }

  /** A rule that ends with itself is a loop. Any other recursion is beyond a finite graph. */
  private void addRule(Reference use, Jsgf grammar, int from, int to, int depth) {
    Rule rule = book.resolve(grammar, use);
    Span span = open.get(rule);
    if (span == null) {
      int first = after(from, 0);
      open.put(rule, new Span(first, to));
      add(rule.body(), rule.grammar(), first, to, depth + 1);
      open.remove(rule);
    } else if (span.to() == to) {
      join(from, span.from());
    } else {
      throw RuleBook.error(
          grammar, use, "is used within itself, which it may be only at its end; use * or +");
    }
  }

  private int after(int from, double cost) {
    int state = out.addState();
    out.addArc(from, EPSILON, EPSILON, (float) cost, state);
    return state;
  }

  private void join(int from, int to) {
    out.addArc(from, EPSILON, EPSILON, 0, to);
  }
}
