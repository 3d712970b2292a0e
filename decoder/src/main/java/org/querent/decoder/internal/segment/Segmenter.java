package org.querent.decoder.internal.segment;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.decoder.internal.search.Search;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.Vocabulary;

/** Cuts text into its most probable words. The search prunes nothing. Threads share it. */
public final class Segmenter {
  /** About the negated log of the share of new words in running text. */
  public static final float DEFAULT_UNKNOWN_COST = 4;

  /** This already rules unknown words out, and a larger cost would round the LM's away. */
  public static final float MAX_UNKNOWN_COST = 1000;

  /** A longer line is searched in windows of this many characters, which bounds the memory. */
  private static final int WINDOW = 1 << 13;

  /** The end of a window is searched again with the next, as what follows may change it. */
  private static final int OVERLAP = 4 * WordFinder.LONGEST;

  /** Tried in turn until the lattice holds enough paths. A wide one is large, and seldom needed. */
  private static final float[] LATTICE_BEAMS = {4, 12, 36, Float.POSITIVE_INFINITY};

  private static final Scales SCALES = new Scales(1, 0);

  /**
   * One way to cut a line.
   *
   * @param text the words as the line spells them, with a space between them
   * @param cost a negated natural log
   */
  public record Segmentation(String text, double cost) {}

  private final SearchGraph graph = LengthGraph.of(WordFinder.LONGEST);
  private final int order;
  private final WordFinder finder;
  private final ThreadLocal<Worker> workers;

  private final class Worker {
    final Correction lm;
    final Search search = newSearch(0, false);
    final Map<Float, Search> latticeSearches = new HashMap<>();

    Worker(Correction lm) {
      this.lm = lm;
    }
  }

  /**
   * Reads the model's words.
   *
   * @param unknownCost what a word that the model lacks costs beside its spelling
   */
  public Segmenter(LmPair.Named lm, float unknownCost) {
    LanguageModel model = lm.model();
    Vocabulary vocabulary = model.vocabulary();
    order = model.order();
    finder = new WordFinder(model, unknownCost);
    LmPair pair =
        LmPair.of(
            Passage.label(vocabulary.size()),
            label -> vocabulary.word(label - Passage.label(0)),
            new LmPair.Named(GraphCharges.of(model), lm.name()),
            lm,
            Progress.NONE);
    workers = ThreadLocal.withInitial(() -> new Worker(pair.newCorrection()));
  }

  /** The most probable words of a line, which is one sentence. White space always ends a word. */
  public Segmentation best(String line) {
    Worker worker = workers.get();
    Characters text = new Characters(line);
    IntArrayList lengths = new IntArrayList();
    IntArrayList context = new IntArrayList();
    double cost = 0;
    int place = 0;
    while (true) {
      int end = Math.min(place + WINDOW, text.count());
      Passage passage = new Passage(finder, worker.lm, text, place, end, context.clone());
      worker.search.run(passage, passage);
      int[] found = worker.search.bestPath().words();
      int settled = end == text.count() ? end : end - OVERLAP;
      int history = passage.start();
      for (int i = 0; place < settled; place += found[i++]) {
        long step = passage.step(history, found[i]);
        history = Correction.next(step);
        WordFinder.Row row = passage.wordsAt(place);
        cost += (double) Correction.cost(step) + row.costs[found[i]];
        lengths.add(found[i]);
        if (row.words[found[i]] != WordFinder.SIGN) {
          context.add(row.words[found[i]]);
        }
      }
      if (end == text.count()) {
        return new Segmentation(cut(text, lengths), cost + passage.finalCost(history));
      }
      context.removeElements(0, Math.max(0, context.size() - order));
    }
  }

  /** The {@code count} most probable ways to cut a line, or all if there are fewer. */
  public List<Segmentation> best(String line, int count) {
    Worker worker = workers.get();
    Characters text = new Characters(line);
    Passage passage = new Passage(finder, worker.lm, text, 0, text.count(), IntList.of());
    List<LatticePath> paths = List.of();
    for (float beam : LATTICE_BEAMS) {
      Search search = worker.latticeSearches.computeIfAbsent(beam, key -> newSearch(beam, true));
      search.run(passage, passage);
      paths = new ShortestPaths(search.lattice(), SCALES).best(count);
      // A lattice also holds some of the paths beyond its beam, but not all.
      if (paths.size() == count
          && SCALES.cost(paths.get(count - 1)) - SCALES.cost(paths.get(0)) < beam) {
        break;
      }
    }
    return paths.stream()
        .map(path -> new Segmentation(cut(text, IntList.of(path.words())), SCALES.cost(path)))
        .toList();
  }

  private Search newSearch(float latticeBeam, boolean withLattice) {
    var options = new SearchOptions(Float.POSITIVE_INFINITY, Integer.MAX_VALUE, latticeBeam, 1, 0);
    return new Search(graph, options, withLattice);
  }

  private static String cut(Characters text, IntList lengths) {
    StringJoiner words = new StringJoiner(" ");
    for (int i = 0, place = 0; i < lengths.size(); place += lengths.getInt(i++)) {
      words.add(text.text(place, place + lengths.getInt(i)));
    }
    return words.toString();
  }
}
