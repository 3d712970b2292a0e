package org.querent.decoder.internal.align;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.results.Hypothesis;
import org.querent.decoder.internal.results.TimedWord;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.search.Search;
import org.querent.decoder.internal.search.SearchException;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.words.NetworkWords;
import org.querent.decoder.internal.words.WordCompiler;
import org.querent.decoder.internal.words.Wording;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/** Finds the times of a known transcript's words. Threads may share it. */
public final class ForcedAligner {
  /** The beams that are tried, as multiples of the model's, until a path reaches the end. */
  private static final float[] WIDENINGS = {5, 40};

  private static final int MAX_ACTIVE = 20_000;

  /**
   * The words as they were written, with their times.
   *
   * @param doubt where and how badly the audio and the words disagree, or null if they do not
   * @param fits false if they disagree as a whole, so that the times mean little
   */
  public record Result(Transcript transcript, @Nullable String doubt, boolean fits) {}

  private final WordCompiler compiler;
  private final SearchOptions defaults;
  private final Misfit misfit;
  private final double frameShift;
  private final Progress progress;

  public ForcedAligner(
      WordCompiler compiler,
      SearchOptions defaults,
      Misfit misfit,
      double frameShift,
      Progress progress) {
    this.compiler = compiler;
    this.defaults = defaults;
    this.misfit = misfit;
    this.frameShift = frameShift;
    this.progress = progress;
  }

  /**
   * Aligns a recording with the one of its texts that costs least. Marks such as [noise] are left
   * out, as noises may stand anywhere.
   *
   * @throws QuerentException if a word cannot be said, or no path has time for all words
   */
  public Result align(AcousticScores scores, List<String> texts, String source) {
    List<Result> results = new ArrayList<>();
    List<QuerentException> failures = new ArrayList<>();
    for (String text : texts) {
      try {
        results.add(align(scores, text, source));
      } catch (QuerentException e) {
        failures.add(e);
      }
    }
    return results.stream()
        .min(Comparator.comparingDouble(result -> result.transcript().cost()))
        .orElseThrow(() -> failures.get(0));
  }

  private Result align(AcousticScores scores, String text, String source) {
    NetworkWords words = new NetworkWords(List.of(text), compiler);
    List<String> written = new ArrayList<>();
    IntArrayList ends = new IntArrayList();
    IntArrayList labels = new IntArrayList();
    for (String token : Wording.tokens(text)) {
      int[] own = WordForms.isMark(token) ? new int[0] : words.labels(token);
      if (own.length > 0) {
        labels.addElements(labels.size(), own);
        written.add(token);
        ends.add(labels.size());
      }
    }
    if (labels.isEmpty() || scores.frames() == 0) {
      throw new QuerentException(
          source, labels.isEmpty() ? "its transcript has no words" : "it is too short to align");
    }
    WordCompiler.Searchable line = compiler.compile(words.network(chain(labels), source, progress));
    LatticePath path = search(line.graph(), scores, source);
    if (!path.reachedFinal()) {
      int stuck = (int) ends.intStream().filter(end -> end < path.words().length).count();
      throw new QuerentException(
          source,
          String.format(
              Locale.ROOT,
              "the transcript does not fit: when the audio ends, at %.2f s, it has come only to word"
                  + " %d of %d, '%s'",
              scores.frames() * frameShift,
              stuck + 1,
              written.size(),
              written.get(stuck)));
    }
    Transcript parts =
        new Transcriber(label -> "", line.aligner(), frameShift, progress)
            .transcribe(path, defaults.scales());
    List<Word> timed = new ArrayList<>();
    for (int i = 0; i < written.size(); i++) {
      double start = parts.words().get(i == 0 ? 0 : ends.getInt(i - 1)).start();
      double end = parts.words().get(ends.getInt(i) - 1).end();
      timed.add(new TimedWord(written.get(i), start, end, Double.NaN));
    }
    return misfit.judge(
        new Hypothesis(
            timed, parts.cost(), parts.acousticCost(), parts.graphCost(), true, List.of()),
        Misfit.gaps(scores, path.labels(), line.graph().pdfOfLabel()),
        frameShift);
  }

  private LatticePath search(SearchGraph graph, AcousticScores scores, String source) {
    if (scores.width() < graph.pdfCount()) {
      throw new QuerentException(
          source, "it has " + scores.width() + " columns, and the model " + graph.pdfCount());
    }

    for (int attempt = 0; ; attempt++) {
      float beam = WIDENINGS[attempt] * defaults.beam();
      Search search =
          new Search(
              graph, new SearchOptions(beam, MAX_ACTIVE, 0, defaults.acousticScale(), 0), false);
      try {
        search.run(scores, Correction.NONE);
      } catch (SearchException e) {
        throw new QuerentException(source, String.valueOf(e.getMessage()));
      }
      LatticePath path = search.bestPath();
      if (path.reachedFinal() || attempt + 1 == WIDENINGS.length) {
        return path;
      }
    }
  }

  private static Fst chain(IntArrayList labels) {
    FstBuilder chain = new FstBuilder().ensureStates(labels.size() + 1).setStart(0);
    for (int i = 0; i < labels.size(); i++) {
      chain.addArc(i, labels.getInt(i), labels.getInt(i), 0, i + 1);
    }
    return chain.setFinal(labels.size(), 0).build();
  }
}
