package org.querent.decoder.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.Mode;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.search.Search;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.stream.Pauses;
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
    Options withBlank(int column) {
      return new Options(mode, search.withBlank(column), results, keepLattice);
    }

    boolean needsLattice() {
      return keepLattice || mode == Mode.RESCORE || results.needsLattice();
    }
  }

  /** One utterance. The lattice is there if it was asked for. */
  public record Result(Transcript transcript, @Nullable Lattice lattice) {}

  private final SearchGraph graph;
  private final Supplier<Correction> corrections;
  private final UnaryOperator<Correction> boosts;
  private final Transcriber transcriber;
  private final Pauses pauses;
  private final Options options;
  private final Progress progress;
  private final Queue<Pass> idle = new ConcurrentLinkedQueue<>();

  /**
   * Takes the parts.
   *
   * @param corrections gives a new correction of the LMs for each thread
   * @param boosts adds hot words to the search's correction, whichever that is in this mode
   */
  public Decoder(
      SearchGraph graph,
      Supplier<Correction> corrections,
      UnaryOperator<Correction> boosts,
      Transcriber transcriber,
      Pauses pauses,
      Options options,
      Progress progress) {
    this.graph = graph;
    this.corrections = corrections;
    this.boosts = boosts;
    this.transcriber = transcriber;
    this.pauses = pauses;
    this.options = options;
    this.progress = progress;
  }

  /**
   * Decodes one utterance. The result does not depend on earlier calls.
   *
   * @param source what to call it in a message
   */
  public Result decode(AcousticScores scores, String source) {
    return decodeChunks(sink -> sink.accept(scores), source);
  }

  /** Decodes one input of any length, whose scores {@code chunks} hands out in order. */
  public Result decodeChunks(Consumer<Consumer<AcousticScores>> chunks, String source) {
    try (Decoding decoding = open(source)) {
      chunks.accept(decoding::accept);
      if (decoding.seconds() == 0) {
        throw new QuerentException(source, "zero frames: it is too short to decode");
      }
      Result result = decoding.endUtterance();
      if (!result.transcript().reachedFinal()) {
        progress.warn(source + ": no path reached a final state; this is the best partial path");
      }
      return result;
    }
  }

  /** Begins an input whose scores are still to come. Closing it lets another use its search. */
  public Decoding open(String source) {
    Pass pass = idle.poll();
    if (pass == null) {
      Search search = new Search(graph, options.search(), options.needsLattice());
      pass = new Pass(search, corrections.get(), boosts, transcriber, options);
    }
    return new Decoding(
        pass, pauses, graph.pdfCount(), options.results().nbest(), source, progress, idle::add);
  }
}
