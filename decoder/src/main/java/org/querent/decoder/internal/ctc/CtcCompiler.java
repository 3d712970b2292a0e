package org.querent.decoder.internal.ctc;

import java.util.ArrayList;
import java.util.List;
import org.querent.decoder.internal.compile.Grammar;
import org.querent.decoder.internal.graph.Slot;
import org.querent.io.Progress;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.SpecialWords;
import org.querent.wfst.Fst;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.Compose;
import org.querent.wfst.ops.Determinize;
import org.querent.wfst.ops.Minimize;

/** Builds a TLG. */
public final class CtcCompiler {
  private static final int STEPS = 4;

  /**
   * A TLG and what is needed to read its labels.
   *
   * @param fst inputs are {@link Labels}, and outputs index {@code words}
   * @param lm exactly what the cheapest path charges for each word sequence, beside spelling costs
   */
  public record Graph(Fst fst, List<String> words, NgramSource lm, Slot slot) {}

  private CtcCompiler() {}

  /**
   * The graph of an LM's words.
   *
   * @param spellingCost what a word that is spelled out costs beside its letters; infinity for none
   */
  public static Graph compile(
      TokenList tokens, SpelledWords words, NgramSource lm, float spellingCost, Progress progress) {
    CtcLexicon l = new CtcLexicon(tokens, words.spellings());
    List<String> names = new ArrayList<>(words.names());
    NgramSource source = lm;
    if (Float.isFinite(spellingCost) && !names.contains(SpecialWords.UNKNOWN)) {
      UnknownWords unknown = new UnknownWords(lm);
      unknown.addTo(l, names.size(), UnknownWords.tokenCosts(tokens, words), spellingCost);
      names.add(SpecialWords.UNKNOWN);
      source = unknown;
    }
    Grammar grammar = new Grammar(source, names);
    CtcTopology.Result tlg = compose(tokens, l, grammar.toFstWithSlot(), progress);
    return new Graph(tlg.fst(), names, grammar, new Slot(tlg.ports(), 0));
  }

  /** The TLG of any G, whose labels are those of {@code words}. */
  public static Fst compile(TokenList tokens, SpelledWords words, Fst g, Progress progress) {
    return compose(tokens, new CtcLexicon(tokens, words.spellings()), g, progress).fst();
  }

  private static CtcTopology.Result compose(
      TokenList tokens, CtcLexicon l, Fst g, Progress progress) {
    progress.begin("building the graph", STEPS);
    try {
      // One variable, so that each stage can be collected when the next is there.
      Fst fst = Compose.compose(l.build(), g);
      progress.advance(1);
      fst = Determinize.determinize(fst, Semiring.LOG);
      progress.advance(2);
      fst = Minimize.minimizeEncoded(fst);
      progress.advance(3);
      return CtcTopology.expand(fst, tokens);
    } finally {
      progress.end();
    }
  }
}
