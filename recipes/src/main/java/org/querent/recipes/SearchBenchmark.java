package org.querent.recipes;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.Models;
import org.querent.decoder.internal.search.Search;
import org.querent.io.Progress;
import org.querent.lm.LanguageModels;
import org.querent.wfst.SymbolTable;

/**
 * One frame of the one-pass search with the built-in models. With {@code -prof gc} it shows what a
 * warm search allocates.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 2, time = 5)
public class SearchBenchmark {
  /** The speech, which is searched again and again. */
  @Param("samples/window.wav")
  public String audio;

  /** Whether the search also records and prunes a lattice. */
  @Param({"false", "true"})
  public boolean lattice;

  private Search search;
  private Correction correction;
  private float[][] rows;
  private int frame;

  /** Loads the models and scores the audio. */
  @Setup
  public void load() {
    Model model = Models.open(null, null, Progress.NONE);
    SearchGraph graph = model.graph();
    SymbolTable words = SymbolTable.read(model.wordsFile());
    LmPair.Named small = open(model.smallLm().orElseThrow());
    LmPair.Named large = open(model.largeLm().orElseThrow());
    correction =
        LmPair.of(graph.wordCount(), words::symbol, small, large, Progress.NONE).newCorrection();
    search = new Search(graph, model.defaults(), lattice);
    AcousticScores scores = model.acoustics().scores(Audio.read(Path.of(audio)));
    rows = new float[scores.frames()][scores.width()];
    for (int row = 0; row < rows.length; row++) {
      scores.logLikelihoods(row, rows[row]);
    }
  }

  /** The next frame. */
  @Benchmark
  public void frame() {
    if (frame == 0) {
      search.begin(correction);
    }
    search.step(rows[frame]);
    frame = (frame + 1) % rows.length;
  }

  private static LmPair.Named open(Path file) {
    return new LmPair.Named(LanguageModels.open(file), file.toString());
  }
}
