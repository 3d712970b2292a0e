package org.querent.decoder.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;
import org.querent.wfst.Fst;
import org.querent.wfst.ops.ShortestPath;

class SearchTest {
  private static final float WIDE = 1e4f;
  private static final int ALL = Integer.MAX_VALUE;

  @Property(tries = 300, seed = "1")
  void fastAndReferenceSearchFindTheShortestPathOfTheComposition(
      @ForAll long seed, @ForAll @IntRange(max = 14) int frames, @ForAll boolean corrected) {
    RandomTask task = new RandomTask(seed, frames, true);
    SearchOptions options = task.options(WIDE, ALL, 0);
    Correction correction = corrected ? task.correction() : Correction.NONE;
    Search search = task.search(options, false);
    search.run(task, correction);
    LatticePath fast = search.bestPath();
    LatticePath plain =
        new ReferenceSearch(task.graph, RandomTask.PDFS, correction, options)
            .decode(task)
            .orElseThrow();
    Fst shortest = ShortestPath.shortestPath(task.composed(corrected ? task.large : task.small));

    assertThat(fast.reachedFinal()).isEqualTo(shortest.stateCount() > 0);
    assertThat(plain.reachedFinal()).isEqualTo(fast.reachedFinal());
    assertThat(fast.words()).isEqualTo(plain.words());
    assertThat(task.scales().cost(fast)).isCloseTo(task.scales().cost(plain), within(1e-3));
    assertThat(fast.graphCost()).isCloseTo(plain.graphCost(), within(1e-3));
    assertThat(fast.acousticCost()).isCloseTo(acousticCost(task, fast), within(1e-3));
    if (fast.reachedFinal()) {
      assertIsPath(task, fast, shortest);
    }
  }

  @Property(tries = 40, seed = "2")
  void mappedModelsGiveTheShortestPathOfTheComposition(@ForAll long seed) throws IOException {
    RandomTask task = new RandomTask(seed, 12, true);
    Search search = task.search(task.options(WIDE, ALL, 0), false);
    search.run(task, task.pair(mapped(task.small), mapped(task.large)).newCorrection());
    Fst shortest = ShortestPath.shortestPath(task.composed(task.large));
    Assume.that(shortest.stateCount() > 0);
    assertIsPath(task, search.bestPath(), shortest);
  }

  /** Long enough for the traceback to be collected, and the lattice pruned, many times. */
  @Property(tries = 8, seed = "3")
  void longUtterancesLoseNothingToCollection(@ForAll long seed) {
    RandomTask task = new RandomTask(seed, 2500, false);
    SearchOptions options = task.options(WIDE, ALL, 0.5f);
    Search search = task.search(options, true);
    search.run(task, task.correction());
    LatticePath ofLattice = new ShortestPaths(search.lattice(), task.scales()).best();
    LatticePath fast = search.bestPath();
    LatticePath plain =
        new ReferenceSearch(task.graph, RandomTask.PDFS, task.correction(), options)
            .decode(task)
            .orElseThrow();
    for (LatticePath path : List.of(fast, ofLattice)) {
      assertThat(path.words()).isEqualTo(plain.words());
      assertThat(task.scales().cost(path)).isCloseTo(task.scales().cost(plain), within(0.01));
      assertThat(path.acousticCost()).isCloseTo(acousticCost(task, path), within(0.1));
    }
  }

  @Property(tries = 200, seed = "4")
  void latticeHoldsEachWordSequenceWithinItsBeamAtItsBestCost(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int frames) {
    RandomTask task = new RandomTask(seed, frames, false);
    Fst composed = task.composed(task.large);
    Assume.that(composed.stateCount() > 0);
    Map<List<Integer>, Double> all = sentences(composed, composed.start(), new HashMap<>());
    double best = all.values().stream().min(Double::compare).orElseThrow();
    float beam = 4;
    Search search = task.search(task.options(WIDE, ALL, beam), true);
    search.run(task, task.correction());
    Lattice words = Determinizer.ensureDeterministic(search.lattice(), task.scales());

    Map<List<Integer>, Double> found = new HashMap<>();
    for (LatticePath path : new ShortestPaths(words, task.scales()).best(all.size())) {
      found.put(IntStream.of(path.words()).boxed().toList(), task.scales().cost(path));
      assertThat(path.acousticCost()).isCloseTo(acousticCost(task, path), within(1e-3));
    }
    assertThat(all.keySet()).containsAll(found.keySet());
    all.forEach(
        (sentence, cost) -> {
          if (cost < best + beam - 0.01) {
            assertThat(found.get(sentence)).isCloseTo(cost, within(0.01));
          }
        });
  }

  @Property(tries = 100, seed = "5")
  void prunedSearchReturnsARealPathAndForgetsEarlierUtterances(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int maxActive) {
    RandomTask task = new RandomTask(seed, 30, true);
    Search search = task.search(task.options(3, maxActive, 0), false);
    Correction correction = task.correction();
    search.run(task, correction);
    LatticePath first = search.bestPath();
    search.run(new RandomTask(seed + 1, 7, true), correction);
    search.run(task, correction);

    assertThat(search.bestPath()).usingRecursiveComparison().isEqualTo(first);
    assertThat(first.acousticCost()).isCloseTo(acousticCost(task, first), within(1e-2));
    if (first.reachedFinal()) {
      double least = cost(ShortestPath.shortestPath(task.composed(task.large)));
      assertThat(task.scales().cost(first)).isGreaterThan(least - 1e-3);
    }
  }

  private static void assertIsPath(RandomTask task, LatticePath path, Fst chain) {
    int[] words = IntStream.range(0, chain.arcCount()).map(chain::output).toArray();
    assertThat(path.words()).isEqualTo(IntStream.of(words).filter(w -> w != 0).toArray());
    assertThat(task.scales().cost(path)).isCloseTo(cost(chain), within(1e-3));
  }

  private static double cost(Fst chain) {
    return chain.finalWeight(chain.stateCount() - 1)
        + IntStream.range(0, chain.arcCount()).mapToDouble(chain::weight).sum();
  }

  private static double acousticCost(RandomTask task, LatticePath path) {
    assertThat(path.labels()).hasSize(task.frames());
    float[] row = new float[task.width()];
    double cost = 0;
    for (int frame = 0; frame < task.frames(); frame++) {
      task.logLikelihoods(frame, row);
      cost -= row[RandomTask.PDFS[path.labels()[frame]]];
    }
    return cost;
  }

  /** The least cost of each word sequence from a state of an acyclic FST to its end. */
  private static Map<List<Integer>, Double> sentences(
      Fst fst, int state, Map<Integer, Map<List<Integer>, Double>> known) {
    if (!known.containsKey(state)) {
      Map<List<Integer>, Double> costs = new HashMap<>();
      if (fst.isFinal(state)) {
        costs.put(List.of(), (double) fst.finalWeight(state));
      }
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        for (var rest : sentences(fst, fst.target(arc), known).entrySet()) {
          List<Integer> sentence = new ArrayList<>(rest.getKey());
          if (fst.output(arc) != 0) {
            sentence.add(0, fst.output(arc));
          }
          costs.merge(sentence, rest.getValue() + fst.weight(arc), Math::min);
        }
      }
      known.put(state, costs);
    }
    return known.get(state);
  }

  private static LanguageModel mapped(RandomLm lm) throws IOException {
    Path arpa = Files.writeString(Files.createTempFile("random", ".arpa"), lm.toArpa());
    Path binary = Files.createTempFile("random", ".bin");
    arpa.toFile().deleteOnExit();
    binary.toFile().deleteOnExit();
    Formats.compile(
        Formats.ngrams(arpa, LoadOptions.DEFAULT, Progress.NONE),
        binary,
        BuildOptions.defaults(),
        Progress.NONE);
    return LanguageModels.open(binary);
  }
}
