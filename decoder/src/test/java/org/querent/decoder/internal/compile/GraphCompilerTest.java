package org.querent.decoder.internal.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.querent.acoustic.internal.Transitions;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.Overlay;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.search.Search;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.ArcSort;
import org.querent.wfst.ops.Compose;
import org.querent.wfst.ops.ShortestDistance;

class GraphCompilerTest {
  private static final List<String> WORDS = List.of("p", "q", "r", "s", "t", "u");
  private static final GraphOptions OPTIONS = new GraphOptions(0.7f, 0.3f, 0.9f);

  /** A phone takes at least two frames, so no more than four fit. */
  private static final int FRAMES = 9;

  @TempDir Path folder;
  private final List<Entry> entries = new ArrayList<>();

  /** A pronunciation, or with an empty word a filler. */
  private record Entry(String word, List<String> phones, double cost) {}

  static IntStream seeds() {
    return IntStream.range(0, 32);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void chargesWhatAligningEverySentenceByItselfDoes(int seed) throws IOException {
    Random random = new Random(seed * 7919L);
    ToyModel model = new ToyModel(random, folder);
    CompiledGraph graph = compile(random, 1 + seed % 4, OPTIONS);
    double[][] scores = new double[FRAMES][];
    Arrays.setAll(scores, frame -> random.doubles(ToyModel.SENONES, 0, 4).toArray());
    entries.add(new Entry("", List.of("SIL"), OPTIONS.silenceCost()));
    entries.add(new Entry("", List.of("+NSN+"), OPTIONS.noiseCost()));

    Map<List<String>, Double> expected = bruteForce(model, ListedLm.copyOf(graph.lm()), scores);

    Fst heard = ArcSort.byOutput(Compose.compose(frames(scores, graph.transitions()), graph.fst()));
    assertThat(ShortestDistance.total(heard, Semiring.TROPICAL))
        .isCloseTo(Collections.min(expected.values()), within(1e-3));
    List<List<String>> sentences = new ArrayList<>(expected.keySet());
    Collections.shuffle(sentences, random);
    for (List<String> words : sentences.subList(0, Math.min(25, sentences.size()))) {
      assertThat(Sentences.cheapest(heard, graph.words(), words))
          .as("%s", words)
          .isCloseTo(expected.get(words), within(1e-3));
    }
  }

  /** Added words are unigrams, and their triphones reach into the graph's words on either side. */
  @ParameterizedTest
  @MethodSource("seeds")
  void searchesAddedWordsAsIfTheyWereInTheGraph(int seed) throws IOException {
    Random random = new Random(seed * 15_485_863L);
    ToyModel model = new ToyModel(random, folder);
    CompiledGraph compiled = compile(random, 1 + seed % 4, OPTIONS);
    List<String> names = new ArrayList<>(compiled.words());
    ListedLm lm = ListedLm.copyOf(compiled.lm());
    List<List<Pronunciation>> added = new ArrayList<>();
    List<Overlay.Output> outputs = new ArrayList<>();
    for (String word : List.of("x", "y", "z").subList(0, 1 + seed % 3)) {
      int[] phones = random.ints(1 + random.nextInt(3), 0, 3).toArray();
      entries.add(new Entry(word, IntStream.of(phones).mapToObj(ToyModel.PHONES::get).toList(), 0));
      added.add(List.of(new Pronunciation(word, phones, 7)));
      outputs.add(new Overlay.Output(names.size(), -6.5f));
      names.add(word);
      lm.addUnigram(word, 0.5);
    }
    Transitions labels = compiled.transitions();
    SearchGraph graph =
        OverlayCompiler.add(
            GraphLayout.of(compiled.fst(), labels.pdf(), compiled.slot(), "toy"),
            new SphinxHmms(folder),
            labels,
            added,
            outputs);
    entries.add(new Entry("", List.of("SIL"), OPTIONS.silenceCost()));
    entries.add(new Entry("", List.of("+NSN+"), OPTIONS.noiseCost()));

    double[][] scores = new double[FRAMES][];
    Arrays.setAll(scores, frame -> random.doubles(ToyModel.SENONES, 0, 4).toArray());
    Map<List<String>, Double> expected = bruteForce(model, lm, scores);
    expected.values().removeIf(cost -> cost.isInfinite());
    List<List<String>> sentences = new ArrayList<>(expected.keySet());
    sentences.removeIf(words -> !words.contains("x"));
    Collections.shuffle(sentences, random);
    Search search = new Search(graph, new SearchOptions(1e6f, 1 << 30, 0, 1, 0), false);
    for (List<String> words : sentences.subList(0, Math.min(25, sentences.size()))) {
      search.begin(new Only(words.stream().mapToInt(names::indexOf).toArray()));
      for (double[] frame : scores) {
        float[] row = new float[frame.length];
        IntStream.range(0, row.length).forEach(pdf -> row[pdf] = (float) -frame[pdf]);
        search.step(row);
      }
      LatticePath best = search.bestPath();
      assertThat(best.graphCost() + best.acousticCost())
          .as("%s", words)
          .isCloseTo(expected.get(words), within(2e-3));
    }
  }

  /** Makes every sentence but one dear. */
  private record Only(int[] sentence) implements Correction {
    @Override
    public int start() {
      return 0;
    }

    @Override
    public long step(int history, int word) {
      return history < sentence.length && sentence[history] == word
          ? Correction.pack(0, history + 1)
          : Correction.pack(200, history);
    }

    @Override
    public float finalCost(int history) {
      return history == sentence.length ? 0 : 200;
    }
  }

  private Map<List<String>, Double> bruteForce(ToyModel model, ListedLm lm, double[][] scores) {
    Map<List<String>, Double> expected = new HashMap<>();
    for (List<Entry> spoken : utterances(FRAMES / 2)) {
      List<String> words =
          spoken.stream().map(Entry::word).filter(word -> !word.isEmpty()).toList();
      double cost = align(model, spoken, scores) + spoken.stream().mapToDouble(Entry::cost).sum();
      expected.merge(words, cost + lm.cost(words), Math::min);
    }
    return expected;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void chargesItsOwnLmForLongSentences(int seed) throws IOException {
    Random random = new Random(seed * 104_729L);
    new ToyModel(random, folder);
    float noise = seed % 2 == 0 ? 1 : Float.POSITIVE_INFINITY;
    CompiledGraph graph = compile(random, 1 + seed % 4, new GraphOptions(0, 1, noise));
    ListedLm lm = ListedLm.copyOf(graph.lm());
    Fst sorted = ArcSort.byOutput(graph.fst());
    for (int i = 0; i < 5; i++) {
      List<String> words = Sentences.random(random, WORDS);
      assertThat(Sentences.cheapest(sorted, graph.words(), words))
          .isCloseTo(lm.cost(words), within(1e-3));
    }
  }

  @Test
  void selfLoopsFollowTheirForwardTransitionAndPhonesSpellTheWords() throws IOException {
    Random random = new Random(5);
    new ToyModel(random, folder);
    CompiledGraph graph = compile(random, 2, OPTIONS);
    Fst fst = graph.fst();
    Transitions ids = graph.transitions();
    for (int a = 0; a < fst.arcCount(); a++) {
      for (int b = fst.firstArc(fst.target(a)); b < fst.endArc(fst.target(a)); b++) {
        if (ids.selfLoop()[fst.input(b)]) {
          assertThat(fst.target(b)).isEqualTo(fst.target(a));
          assertThat(ids.pdf()[fst.input(b)]).isEqualTo(ids.pdf()[fst.input(a)]);
          assertThat(ids.phone()[fst.input(b)]).isEqualTo(ids.phone()[fst.input(a)]);
        }
      }
    }
    assertThat(
            IntStream.range(0, graph.fillers().length)
                .filter(p -> graph.fillers()[p])
                .mapToObj(graph.phones()::get))
        .containsExactly("SIL", "+NSN+");
    Entry first = entries.get(0);
    assertThat(
            IntStream.of(graph.pronunciations()[graph.words().indexOf(first.word())][0])
                .mapToObj(graph.phones()::get))
        .map(name -> name.substring(0, 1))
        .isEqualTo(first.phones());
  }

  @Test
  void refusesALexiconOfAnotherLanguage() throws IOException {
    Random random = new Random(1);
    new ToyModel(random, folder);
    Path lexicon =
        Files.writeString(folder.resolve("lexicon"), "p A\nv B\nw C\nx A B\ny B C\nz C A\n");
    ListedLm lm = ListedLm.random(random, WORDS, 2, true);
    assertThatThrownBy(() -> GraphCompiler.compile(folder, lexicon, lm, OPTIONS, Progress.NONE))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll(
            lexicon.toString(), "only 1 of the LM's 6 words (it lacks q, r, s, ...)");
  }

  /** With so few phones, many words sound the same or begin another. Some have a second form. */
  private CompiledGraph compile(Random random, int order, GraphOptions options) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < WORDS.size() + 3; i++) {
      List<String> phones =
          random.ints(1 + random.nextInt(3), 0, 3).mapToObj(ToyModel.PHONES::get).toList();
      double probability = i < WORDS.size() ? 1 : 0.5;
      entries.add(new Entry(WORDS.get(i % WORDS.size()), phones, -Math.log(probability)));
      text.append(
          WORDS.get(i % WORDS.size()) + " " + probability + " " + String.join(" ", phones) + "\n");
    }
    Path lexicon = Files.writeString(folder.resolve("lexiconp.txt"), text);
    ListedLm lm = ListedLm.random(random, WORDS, order, true);
    return GraphCompiler.compile(folder, lexicon, lm, options, Progress.NONE);
  }

  private List<List<Entry>> utterances(int maxPhones) {
    List<List<Entry>> all = new ArrayList<>(List.of(List.of()));
    for (Entry entry : entries) {
      if (entry.phones().size() <= maxPhones) {
        for (List<Entry> rest : utterances(maxPhones - entry.phones().size())) {
          all.add(Stream.concat(Stream.of(entry), rest.stream()).toList());
        }
      }
    }
    return all;
  }

  /** The textbook Viterbi alignment of one string of HMMs. */
  private static double align(ToyModel model, List<Entry> spoken, double[][] scores) {
    List<String> phones = new ArrayList<>(List.of("SIL"));
    List<String> positions = new ArrayList<>();
    for (Entry entry : spoken) {
      int length = entry.phones().size();
      phones.addAll(entry.phones());
      positions.addAll(List.of((length == 1 ? "s" : "b" + "i".repeat(length - 2) + "e").split("")));
    }
    phones.add("SIL");
    double[] costs = new double[3 * positions.size() + 1];
    Arrays.fill(costs, 1, costs.length, Double.POSITIVE_INFINITY);
    for (double[] frame : scores) {
      double[] next = new double[costs.length];
      Arrays.fill(next, Double.POSITIVE_INFINITY);
      for (int p = 0; p < positions.size(); p++) {
        String phone = phones.get(p + 1);
        int[] senones = model.senones(phone, phones.get(p), phones.get(p + 2), positions.get(p));
        for (int from = 0; from < 3; from++) {
          for (int to = from; to <= 3; to++) {
            double step =
                frame[senones[from]] + OPTIONS.transitionScale() * model.cost(phone, from, to);
            next[3 * p + to] = Math.min(next[3 * p + to], costs[3 * p + from] + step);
          }
        }
      }
      costs = next;
    }
    return costs[costs.length - 1];
  }

  private static Fst frames(double[][] scores, Transitions transitions) {
    FstBuilder fst = new FstBuilder().ensureStates(FRAMES + 1).setStart(0).setFinal(FRAMES, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
      for (int id = 1; id < transitions.size(); id++) {
        fst.addArc(frame, id, id, (float) scores[frame][transitions.pdf()[id]], frame + 1);
      }
    }
    return fst.build();
  }
}
