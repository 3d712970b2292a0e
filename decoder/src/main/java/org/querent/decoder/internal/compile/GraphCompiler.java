package org.querent.decoder.internal.compile;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.querent.decoder.internal.graph.Slot;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.internal.NgramSource;
import org.querent.wfst.Fst;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.Compose;
import org.querent.wfst.ops.Determinize;
import org.querent.wfst.ops.Minimize;

/** Builds an HCLG. */
public final class GraphCompiler {
  private static final int STEPS = 8;

  /**
   * From here on a build takes minutes and gigabytes, and the LM was probably meant to be pruned.
   */
  private static final long MANY_NGRAMS = 2_000_000;

  private final SphinxHmms model;
  private final GraphOptions options;
  private final Progress progress;
  private int done;

  private GraphCompiler(SphinxHmms model, GraphOptions options, Progress progress) {
    this.model = model;
    this.options = options;
    this.progress = progress;
  }

  /**
   * The graph of those words of {@code lm} that the lexicon has, with a slot for more.
   *
   * @param folder that of a Sphinx acoustic model
   * @param lm of any order; it is read once
   * @throws QuerentException if a file is bad, or the three do not fit together
   */
  public static CompiledGraph compile(
      Path folder, Path lexicon, NgramSource lm, GraphOptions options, Progress progress) {
    progress.begin("building the graph", STEPS);
    try {
      SphinxHmms model = new SphinxHmms(folder);
      GraphWords words =
          GraphWords.of(lm.words(), Lexicon.read(lexicon, model.basePhones(), progress), progress);
      Grammar grammar = new Grammar(lm, words.names());
      if (grammar.size() > MANY_NGRAMS) {
        progress.warn(
            "the graph's LM has "
                + grammar.size()
                + " n-grams, so the build will be slow and the graph large; cut it with 'querent lm"
                + " prune', and give the whole model to 'querent decode --lm'");
      }
      return new GraphCompiler(model, options, progress)
          .run(words, grammar::toFstWithSlot, grammar);
    } finally {
      progress.end();
    }
  }

  /** The graph of a network, which has no slot. */
  public static CompiledGraph compile(SphinxHmms model, WordNetwork network, GraphOptions options) {
    return new GraphCompiler(model, options, Progress.NONE)
        .run(
            new GraphWords(network.words(), network.pronunciations()),
            network::fst,
            network.flatLm());
  }

  private CompiledGraph run(GraphWords words, Supplier<Fst> g, NgramSource lm) {
    PhoneSet phones = model.phones;
    TransitionIds transitions = new TransitionIds(model.matrices);
    HmmFst hmms = new HmmFst(model.definition, transitions);

    // One variable, so that each stage can be collected when the next is there.
    Fst fst =
        step(Compose.compose(LexiconFst.of(words.pronunciations(), phones, options), g.get()));
    fst = step(determinize(fst));
    fst = step(Minimize.minimizeEncoded(fst));
    fst = step(ContextExpansion.expand(fst, phones, hmms));
    fst = step(Compose.compose(hmms.build(), fst));
    if (fst.arcCount() == 0) {
      throw new QuerentException(
          model.folder, "the transition matrices let no phone reach its end");
    }
    fst = step(determinize(fst));
    fst = step(Minimize.minimizeEncoded(fst));
    SelfLoops.Result finished = SelfLoops.add(fst, transitions, options.transitionScale());
    if (!finished.ports().out().isEmpty()) {
      transitions.addAll(model.definition);
    }

    boolean[] fillers = new boolean[phones.size()];
    for (int phone = 1; phone < fillers.length; phone++) {
      fillers[phone] = phones.isFiller(phone);
    }
    return new CompiledGraph(
        step(finished.fst()),
        words.names(),
        transitions.toTransitions(),
        phones.names(),
        fillers,
        words.pronunciations().stream().map(model::withPositions).toArray(int[][][]::new),
        lm,
        new Slot(finished.ports(), options.transitionScale()));
  }

  /**
   * Determinization also pushes: a path has paid for all the words that are still possible, taken
   * together. That is the search's look-ahead, and it prunes better than the best word's cost
   * would. G is unambiguous with its symbols, so the log semiring changes no path's cost.
   */
  private static Fst determinize(Fst fst) {
    return Determinize.determinize(fst, Semiring.LOG);
  }

  private Fst step(Fst result) {
    progress.advance(++done);
    return result;
  }
}
