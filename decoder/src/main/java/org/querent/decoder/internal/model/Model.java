package org.querent.decoder.internal.model;

import java.nio.file.Path;
import java.util.Optional;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.decoder.internal.ctc.TokenTable;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.words.WordCompiler;
import org.querent.lm.LanguageModel;

/** A graph and what belongs to it. Each part is read when it is asked for, by one thread. */
public interface Model {
  SearchGraph graph();

  /** The symbol table of the graph's output labels. */
  Path wordsFile();

  AcousticModel acoustics();

  WordAligner aligner();

  /** The settings for a user who gives none. */
  SearchOptions defaults();

  /** The LM inside the graph, if the model knows it. */
  Optional<Path> smallLm();

  /** That LM, if the model has had to open it. */
  default Optional<LanguageModel> openedSmallLm() {
    return Optional.empty();
  }

  /** What adds words to the graph, if that has a slot. */
  default Optional<WordCompiler> wordCompiler() {
    return Optional.empty();
  }

  /** Whether a back-off path of the graph can cost less than the small LM's true probability. */
  default boolean undercutsSmallLm() {
    return false;
  }

  /** The tokens of a CTC model. */
  default Optional<TokenTable> tokens() {
    return Optional.empty();
  }

  /** The large LM for a user who gives none. */
  default Optional<Path> largeLm() {
    return Optional.empty();
  }
}
