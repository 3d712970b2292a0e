package org.querent.decoder.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.Mode;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.ctc.BlankFrames;
import org.querent.decoder.internal.ctc.Labels;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.Rescorer;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.search.Search;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.stream.LatticeChain;
import org.querent.io.Progress;

/**
 * One search from its first frame to its transcript: a whole utterance, or one piece of a long
 * recording. It can begin again, and belongs to one thread at a time.
 */
final class Pass {
  /**
   * What a pass found.
   *
   * @param words the labels of the best path
   * @param lattice the word lattice, if it was asked for
   */
  record Outcome(Transcript transcript, int[] words, @Nullable Lattice lattice) {}

  private final Search search;
  private final Correction correction;
  private final Correction searchCorrection;
  private final Transcriber transcriber;
  private final Decoder.Options options;
  private final Scales scales;
  private final BlankFrames blanks;

  /** The words that have been called stable. */
  private int[] promised = new int[0];

  Pass(
      Search search,
      Correction correction,
      UnaryOperator<Correction> boosts,
      Transcriber transcriber,
      Decoder.Options options) {
    this.search = search;
    this.correction = correction;
    this.searchCorrection =
        boosts.apply(options.mode() == Mode.ONE_PASS ? correction : Correction.NONE);
    this.transcriber = transcriber;
    this.options = options;
    this.scales = options.results().scales();
    this.blanks = new BlankFrames(options.search(), !options.needsLattice());
  }

  /** Begins at the graph's start, with the large LM having seen {@code context}. */
  void begin(int[] context) {
    promised = new int[0];
    blanks.begin();
    correction.follow(context);
    search.begin(searchCorrection);
  }

  void step(float[] logLikelihoods) {
    if (blanks.admit(logLikelihoods)) {
      search.step(logLikelihoods);
    }
  }

  /** The best path so far, with a label for each frame that was given. */
  LatticePath partialPath() {
    return blanks.restore(search.partialPath());
  }

  double costOfEnding() {
    return search.costOfEnding();
  }

  List<Word> words(LatticePath path) {
    return transcriber.transcribe(path, scales).words();
  }

  /** How many of the {@link #words} of the partial path the transcript is sure to begin with. */
  int stableWords(LatticePath partial) {
    // A second look at the lattice may prefer a path that left the search's long ago.
    if (options.mode() != Mode.RESCORE && !options.results().mbr()) {
      int stable = search.stableWords();
      promised = Arrays.copyOf(partial.words(), stable - (mayGrow(partial, stable) ? 1 : 0));
    }
    return promised.length;
  }

  /** A word that is spelled out has its label on its first letter, before its text is known. */
  private boolean mayGrow(LatticePath path, int words) {
    int frame = words == 0 ? path.labels().length : path.wordFrames()[words - 1];
    return options.search().blank() != SearchOptions.NO_BLANK
        && frame < path.labels().length
        && Labels.beginsSpelledWord(path.labels()[frame]);
  }

  boolean hasPromised() {
    return promised.length > 0;
  }

  /** Ends the search, and warns of what it had to leave out of the lattice. */
  Outcome end(String source, Progress progress) {
    if (!options.needsLattice()) {
      return outcome(blanks.restore(search.bestPath()), null);
    }
    Lattice lattice = wordLattice(source, progress);
    Lattice kept = options.keepLattice() ? lattice : null;
    LatticePath best = new ShortestPaths(lattice, scales).best();
    if (!Arrays.equals(promised, Arrays.copyOf(best.words(), promised.length))) {
      // Only a tie can be broken differently in the lattice, and stable words must stand.
      best = search.bestPath();
    }
    return new Outcome(
        transcriber.transcribe(lattice, best, options.results()), best.words(), kept);
  }

  /** Ends a search that has heard only silence, which a grammar would make a sentence of. */
  Outcome endInSilence() {
    LatticePath heard = partialPath();
    int[] none = new int[0];
    LatticePath path =
        new LatticePath(none, none, heard.labels(), heard.graphCost(), heard.acousticCost(), true);
    return outcome(path, options.keepLattice() ? LatticeChain.of(path) : null);
  }

  private Outcome outcome(LatticePath path, @Nullable Lattice lattice) {
    return new Outcome(transcriber.transcribe(path, scales), path.words(), lattice);
  }

  private Lattice wordLattice(String source, Progress progress) {
    Determinizer.Result words =
        Determinizer.determinize(
            search.lattice(),
            scales,
            options.search().latticeBeam(),
            Determinizer.DEFAULT_MAX_BYTES);
    if (words.narrowed()) {
      double beam = Math.floor(words.beam() * 100) / 100;
      progress.warn(source + ": the lattice beam was tightened to " + beam + " to bound memory");
    }
    if (options.mode() != Mode.RESCORE) {
      return words.lattice();
    }
    Rescorer.Result rescored =
        Rescorer.rescore(words.lattice(), correction, Rescorer.Options.exact(scales));
    if (rescored.limited()) {
      progress.warn(source + ": the rescored lattice is too large, and keeps its best paths only");
    }
    return rescored.lattice();
  }
}
