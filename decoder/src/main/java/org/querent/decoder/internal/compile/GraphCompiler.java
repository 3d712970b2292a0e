package org.querent.decoder.internal.compile;

import java.nio.file.Path;
import org.querent.acoustic.internal.sphinx.ModelDefinition;
import org.querent.acoustic.internal.sphinx.TransitionMatrices;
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

  private final Progress progress;
  private int done;

  private GraphCompiler(Progress progress) {
    this.progress = progress;
  }

  /**
   * The graph of those words of {@code lm} that the lexicon has.
   *
   * @param model the folder of a Sphinx acoustic model
   * @param lm of any order; it is read once
   * @throws QuerentException if a file is bad, or the three do not fit together
   */
  public static CompiledGraph compile(
      Path model, Path lexicon, NgramSource lm, GraphOptions options, Progress progress) {
    progress.begin("building the graph", STEPS);
    try {
      return new GraphCompiler(progress).run(model, lexicon, lm, options);
    } finally {
      progress.end();
    }
  }

  private CompiledGraph run(Path folder, Path lexicon, NgramSource lm, GraphOptions options) {
    ModelDefinition model = ModelDefinition.read(folder);
    TransitionIds transitions = new TransitionIds(TransitionMatrices.read(folder, model));
    PhoneSet phones = new PhoneSet(folder, model);
    GraphWords words =
        GraphWords.of(lm.words(), Lexicon.read(lexicon, model.phones(), progress), progress);
    Grammar grammar = new Grammar(lm, words.names());
    if (grammar.size() > MANY_NGRAMS) {
      progress.warn(
          "the graph's LM has "
              + grammar.size()
              + " n-grams, so the build will be slow and the graph large; cut it with 'querent lm"
              + " prune', and give the whole model to 'querent decode --lm'");
    }
    HmmFst hmms = new HmmFst(model, transitions);

    // One variable, so that each stage can be collected when the next is there.
    Fst fst = step(Compose.compose(LexiconFst.of(words, phones, options), grammar.toFst()));
    fst = step(determinize(fst));
    fst = step(Minimize.minimizeEncoded(fst));
    fst = step(ContextExpansion.expand(fst, phones, hmms));
    fst = step(Compose.compose(hmms.build(), fst));
    if (fst.arcCount() == 0) {
      throw new QuerentException(folder, "the transition matrices let no phone reach its end");
    }
    fst = step(determinize(fst));
    fst = step(Minimize.minimizeEncoded(fst));
    fst = step(SelfLoops.add(fst, transitions, options.transitionScale()));

    boolean[] fillers = new boolean[phones.size()];
    for (int phone = 1; phone < fillers.length; phone++) {
      fillers[phone] = phones.isFiller(phone);
    }
    int[][][] pronunciations =
        words.pronunciations().stream()
            .map(all -> all.stream().map(one -> phones.inWord(one.phones())).toArray(int[][]::new))
            .toArray(int[][][]::new);
    return new CompiledGraph(
        fst,
        words.names(),
        transitions.toTransitions(),
        phones.names(),
        fillers,
        pronunciations,
        grammar);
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
