package org.querent.decoder.internal.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.Oracle;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.decoder.internal.results.WordAligner.Spans;
import org.querent.io.Progress;

/** Turns lattices and paths into transcripts. It is safe to share between threads. */
public final class Transcriber {
  private final IntFunction<String> spelling;
  private final WordAligner aligner;
  private final double frameSeconds;
  private final Progress progress;
  private final AtomicBoolean warned = new AtomicBoolean();

  /**
   * Holds what does not change between utterances.
   *
   * @param spelling the word of an id
   * @param progress is warned, once, if a path does not fit the aligner
   */
  public Transcriber(
      IntFunction<String> spelling, WordAligner aligner, double frameSeconds, Progress progress) {
    this.spelling = spelling;
    this.aligner = aligner;
    this.frameSeconds = frameSeconds;
    this.progress = progress;
  }

  /** One path, with times but no confidences. */
  public Transcript transcribe(LatticePath path, Scales scales) {
    return hypothesis(path, scales, words(path.words(), align(path), null), List.of());
  }

  /** What the options ask for. The lattice must not be empty, and need not be deterministic. */
  public Transcript transcribe(Lattice any, ResultOptions options) {
    return transcribe(any, new ShortestPaths(any, options.scales()).best(), options);
  }

  /** As above, with the caller's choice among the paths that tie for the best. */
  public Transcript transcribe(Lattice any, LatticePath best, ResultOptions options) {
    Scales scales = options.scales();
    if (!options.needsLattice()) {
      return transcribe(best, scales);
    }
    Lattice lattice = Determinizer.ensureDeterministic(any, scales);
    Confidences confidences = options.confidences() ? new Confidences(lattice, scales) : null;
    List<Transcript> nbest = new ArrayList<>();
    if (options.nbest() > 0) {
      // A word that is spelled out can read the same as one of the graph.
      int wanted =
          aligner.spellsWords() ? Math.max(options.nbest(), 2 * options.nbest()) : options.nbest();
      Set<String> texts = new HashSet<>();
      List<LatticePath> ranked = new ArrayList<>(new ShortestPaths(lattice, scales).best(wanted));
      if (!Arrays.equals(ranked.get(0).words(), best.words())) {
        ranked.removeIf(found -> Arrays.equals(found.words(), best.words()));
        ranked.add(0, best);
      }
      for (LatticePath found : ranked) {
        LatticePath path =
            lattice.equals(any) || alignsByLabels(found)
                ? found
                : Oracle.closestPath(any, scales, found.words());
        List<Word> words = words(path.words(), align(path), confidences);
        Transcript next = hypothesis(path, scales, words, List.of());
        if (nbest.size() < options.nbest() && (texts.add(next.text()) || !aligner.spellsWords())) {
          nbest.add(next);
        }
      }
    }
    LatticePath path = best;
    int[] words = options.mbr() ? new BayesRisk(lattice, scales, 1).decode() : path.words();
    if (!Arrays.equals(words, path.words())) {
      // These words need not be a path, so the nearest path lends them its times and costs.
      path = Oracle.closestPath(any, scales, words);
    }
    Spans spans = transfer(align(path), path.words(), words);
    return hypothesis(path, scales, words(words, spans, confidences), nbest);
  }

  /** If not, times come from the bounds of arcs, which determinizing has moved. */
  private boolean alignsByLabels(LatticePath path) {
    return aligner.readsLabels() && path.labels().length > 0 && path.labels()[0] != 0;
  }

  private Spans align(LatticePath path) {
    Spans spans = aligner.align(path);
    if (spans.misfit() && !warned.getAndSet(true)) {
      progress.warn(
          "the phones of a path do not spell its words, so word times are only estimates;"
              + " the model and the graph or lattice may not belong together");
    }
    return spans;
  }

  /** Times for {@code words} from those of similar words. An extra word splits a neighbour's. */
  private static Spans transfer(Spans spans, int[] timed, int[] words) {
    if (Arrays.equals(timed, words)) {
      return spans;
    }
    int[] partner = EditAlignment.align(timed, words);
    int[] starts = new int[words.length];
    int[] ends = new int[words.length];
    for (int from = 0, to; from < words.length; from = to) {
      int anchor = partner[from];
      for (to = from + 1; to < words.length && (anchor < 0 || partner[to] < 0); to++) {
        anchor = Math.max(anchor, partner[to]);
      }
      int start = anchor < 0 ? 0 : spans.starts()[anchor];
      long length = anchor < 0 ? 0 : spans.ends()[anchor] - start;
      for (int i = from; i < to; i++) {
        starts[i] = start + (int) (length * (i - from) / (to - from));
        ends[i] = start + (int) (length * (i - from + 1) / (to - from));
      }
    }
    Map<Integer, String> spelled = new HashMap<>();
    for (int i = 0; i < words.length; i++) {
      if (spans.spelled().containsKey(partner[i]) && timed[partner[i]] == words[i]) {
        spelled.put(i, spans.spelled().get(partner[i]));
      }
    }
    return new Spans(starts, ends, spans.misfit(), spelled);
  }

  private List<Word> words(int[] ids, Spans spans, @Nullable Confidences confidences) {
    double[] values = confidences == null ? null : confidences.of(ids);
    List<Word> words = new ArrayList<>(ids.length);
    for (int i = 0; i < ids.length; i++) {
      words.add(
          new TimedWord(
              spans.spelled().getOrDefault(i, spelling.apply(ids[i])),
              seconds(spans.starts()[i]),
              seconds(spans.ends()[i]),
              values == null ? Double.NaN : values[i]));
    }
    return words;
  }

  private double seconds(int frame) {
    return TimedWord.rounded(frame * frameSeconds);
  }

  private static Transcript hypothesis(
      LatticePath path, Scales scales, List<Word> words, List<Transcript> nbest) {
    double graph = path.graphCost() + scales.wordPenalty() * path.words().length;
    return new Hypothesis(
        words, scales.cost(path), path.acousticCost(), graph, path.reachedFinal(), nbest);
  }
}
