package org.querent.decoder.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.Mode;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeException;
import org.querent.decoder.internal.lattice.Rescorer;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.search.Search;
import org.querent.decoder.internal.search.SearchException;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/**
 * Takes an utterance from its scores to its transcript. Threads share one decoder and so one copy
 * of the models; each call borrows a warm search.
 */
public final class Decoder {
  /**
   * What to do with each utterance.
   *
   * @param keepLattice whether the result holds the word lattice
   */
  public record Options(
      Mode mode, SearchOptions search, ResultOptions results, boolean keepLattice) {
    boolean needsLattice() {
      return keepLattice || mode == Mode.RESCORE || results.needsLattice();
    }
  }

  /** One utterance. The lattice is there if it was asked for. */
  public record Result(Transcript transcript, @Nullable Lattice lattice) {}

  private record Worker(Search search, Correction correction) {}

  private final SearchGraph graph;
  private final Supplier<Correction> corrections;
  private final Transcriber transcriber;
  private final Options options;
  private final Progress progress;
  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();

  /** {@code corrections} gives a new correction for each thread. */
  public Decoder(
      SearchGraph graph,
      Supplier<Correction> corrections,
      Transcriber transcriber,
      Options options,
      Progress progress) {
    this.graph = graph;
    this.corrections = corrections;
    this.transcriber = transcriber;
    this.options = options;
    this.progress = progress;
  }

  /**
   * Decodes one utterance. The result does not depend on earlier calls.
   *
   * @param source what to call it in a message
   */
  public Result decode(AcousticScores scores, String source) {
    if (scores.frames() == 0) {
      throw new QuerentException(source, "zero frames: it is too short to decode");
    }
    if (scores.width() < graph.pdfCount()) {
      throw new QuerentException(
          source,
          "the scores have "
              + scores.width()
              + " columns, and the graph needs "
              + graph.pdfCount());
    }
    Worker worker = idle.poll();
    if (worker == null) {
      Search search = new Search(graph, options.search(), options.needsLattice());
      worker = new Worker(search, corrections.get());
    }
    try {
      Result result = decode(worker, scores, source);
      if (!result.transcript().reachedFinal()) {
        progress.warn(source + ": no path reached a final state; this is the best partial path");
      }
      // A search that failed is dropped, as it may have stopped halfway through growing its arrays.
      idle.add(worker);
      return result;
    } catch (SearchException | LatticeException e) {
      throw new QuerentException(source, String.valueOf(e.getMessage()));
    }
  }

  private Result decode(Worker worker, AcousticScores scores, String source) {
    Scales scales = options.results().scales();
    Search search = worker.search();
    search.run(scores, options.mode() == Mode.ONE_PASS ? worker.correction() : Correction.NONE);
    if (!options.needsLattice()) {
      return new Result(transcriber.transcribe(search.bestPath(), scales), null);
    }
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
    Lattice lattice = words.lattice();
    if (options.mode() == Mode.RESCORE) {
      Rescorer.Result rescored =
          Rescorer.rescore(lattice, worker.correction(), Rescorer.Options.exact(scales));
      if (rescored.limited()) {
        progress.warn(
            source + ": the rescored lattice is too large, and keeps its best paths only");
      }
      lattice = rescored.lattice();
    }
    Transcript transcript = transcriber.transcribe(lattice, options.results());
    return new Result(transcript, options.keepLattice() ? lattice : null);
  }
}
