package org.querent.decoder.internal.compile;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.List;
import org.querent.acoustic.internal.Transitions;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.graph.Overlay;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.graph.Slot;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.Compose;
import org.querent.wfst.ops.Determinize;
import org.querent.wfst.ops.Minimize;

/** Adds words to a graph of {@link GraphCompiler}, by the same steps on those words alone. */
public final class OverlayCompiler {
  private OverlayCompiler() {}

  /**
   * The graph with more words, which cost what their pronunciations do after the empty history.
   *
   * @param labels what the graph's input labels mean
   * @param words the pronunciations of each of the {@code outputs}
   */
  public static SearchGraph add(
      SearchGraph graph,
      SphinxHmms model,
      Transitions labels,
      List<List<Pronunciation>> words,
      List<Overlay.Output> outputs) {
    Slot slot = graph.slot();
    TransitionIds transitions = new TransitionIds(model.matrices);
    HmmFst hmms = new HmmFst(model.definition, transitions);
    Fst fst = LexiconFst.singleWords(words, model.phones::inWord);
    fst = Determinize.determinize(fst, Semiring.LOG);
    fst = ContextExpansion.expandOverlay(fst, model.phones, hmms);
    fst = Determinize.determinize(Compose.compose(hmms.build(), fst), Semiring.LOG);
    SelfLoops.Result done =
        SelfLoops.add(Minimize.minimizeEncoded(fst), transitions, slot.transitionScale());
    fst = relabel(done.fst(), translate(transitions.toTransitions(), labels, model));
    return Overlay.of(graph, slot, fst, done.ports(), outputs);
  }

  /** For each of the overlay's own transition ids, one of the graph's that means the same. */
  private static int[] translate(Transitions own, Transitions graphs, SphinxHmms model) {
    Long2IntOpenHashMap labels = new Long2IntOpenHashMap(graphs.size());
    for (int label = 1; label < graphs.size(); label++) {
      labels.put(meaning(graphs, label), label);
    }
    int[] translated = new int[own.size()];
    for (int id = 1; id < translated.length; id++) {
      translated[id] = labels.get(meaning(own, id));
      if (translated[id] == Fst.EPSILON) {
        throw new QuerentException(model.folder, "the graph was built for another acoustic model");
      }
    }
    return translated;
  }

  private static long meaning(Transitions transitions, int label) {
    return (long) transitions.pdf()[label] << 32
        | (long) transitions.phone()[label] << 2
        | (transitions.selfLoop()[label] ? 2 : 0)
        | (transitions.endsPhone()[label] ? 1 : 0);
  }

  private static Fst relabel(Fst fst, int[] inputs) {
    FstBuilder out = new FstBuilder().ensureStates(fst.stateCount());
    for (int state = 0; state < fst.stateCount(); state++) {
      for (int a = fst.firstArc(state); a < fst.endArc(state); a++) {
        out.addArc(state, inputs[fst.input(a)], fst.output(a), fst.weight(a), fst.target(a));
      }
    }
    return out.build();
  }
}
