package org.querent.decoder.internal.words;

import java.util.List;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.compile.WordNetwork;
import org.querent.decoder.internal.graph.Overlay;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.results.WordAligner;

/** Turns words into the states of one acoustic model. Threads may share it. */
public interface WordCompiler extends Pronouncer {
  /** A graph, and what finds the times of its words. */
  record Searchable(SearchGraph graph, WordAligner aligner) {}

  /**
   * The model's graph, which has a slot, with more words. Each costs what its pronunciation does.
   *
   * @param words for each of the {@code outputs}
   */
  Searchable add(SearchGraph graph, List<List<Pronunciation>> words, List<Overlay.Output> outputs);

  /** How the model's graph says one of its words, if the model keeps that. */
  default List<Pronunciation> pronunciations(int label, String word) {
    return List.of();
  }

  /** The graph of a network, on the heap. */
  Searchable compile(WordNetwork network);
}
