package org.querent.decoder.internal.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.decoder.internal.lattice.RandomLattices.SCALES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.EpsilonBackoffModel;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;

class RescorerTest {
  @TempDir Path folder;

  @Test
  void everyPathGetsTheCostOfDirectScoring() throws IOException {
    Random random = new Random(1);
    int shortcuts = 0;
    for (int round = 0; round < 16; round++) {
      PlainLm small = new PlainLm(random, 1 + round % 4);
      PlainLm large = new PlainLm(random, 2 + round % 3);
      Correction exact = correction(open(small), open(large));
      Correction epsilon = correction(EpsilonBackoffModel.of(open(small)), open(large));
      for (int i = 0; i < 25; i++) {
        Lattice lattice = RandomLattices.stateLevel(random);
        assertPaths(lattice, exact, words -> large.cost(words, false) - small.cost(words, false));
        assertPaths(lattice, epsilon, words -> large.cost(words, false) - small.cost(words, true));
        int[] words = new ShortestPaths(lattice, SCALES).best().words();
        shortcuts += small.cost(words, true) < small.cost(words, false) - 0.01 ? 1 : 0;
      }
    }
    assertThat(shortcuts)
        .as("sentences on which the two kinds of back-off differ")
        .isGreaterThan(50);
  }

  @Test
  void aLatticeThatWouldBlowUpKeepsItsBestPaths() throws IOException {
    Random random = new Random(2);
    PlainLm small = new PlainLm(random, 1);
    PlainLm large = new PlainLm(random, 5);
    Correction correction = correction(open(small), open(large));
    Lattice lattice = RandomLattices.sausage(random, 20, 12);
    Lattice whole = Rescorer.rescore(lattice, correction, Rescorer.Options.exact(SCALES)).lattice();
    int limit = whole.arcCount() / 3;
    Rescorer.Result part =
        Rescorer.rescore(
            lattice, correction, new Rescorer.Options(SCALES, Double.POSITIVE_INFINITY, limit));
    assertThat(part.limited()).isTrue();
    assertThat(part.lattice().arcCount()).isLessThanOrEqualTo(limit + 21);
    LatticePath expected = new ShortestPaths(whole, SCALES).best();
    LatticePath found = new ShortestPaths(part.lattice(), SCALES).best();
    assertThat(found.words()).isEqualTo(expected.words());
    assertThat(found.graphCost()).isCloseTo(expected.graphCost(), within(1e-4));

    Lattice least =
        Rescorer.rescore(lattice, correction, new Rescorer.Options(SCALES, 5, 1)).lattice();
    assertThat(new ShortestPaths(least, SCALES).best().words()).hasSize(20);
  }

  /** Checks the exact form, and the pruned one with a beam that excludes nothing. */
  private static void assertPaths(
      Lattice lattice, Correction correction, ToDoubleFunction<int[]> change) {
    Map<String, Double> expected = new HashMap<>();
    List<LatticePath> paths = RandomLattices.paths(lattice);
    paths.forEach(
        path -> expected.put(key(path), path.graphCost() + change.applyAsDouble(path.words())));
    for (double beam : new double[] {Double.POSITIVE_INFINITY, 1000}) {
      Rescorer.Options options = new Rescorer.Options(SCALES, beam, Rescorer.AUTOMATIC);
      List<LatticePath> found =
          RandomLattices.paths(Rescorer.rescore(lattice, correction, options).lattice());
      assertThat(found.stream().map(RescorerTest::key).distinct().count()).isEqualTo(paths.size());
      for (LatticePath path : found) {
        assertThat(path.graphCost()).isCloseTo(expected.get(key(path)), within(2e-3));
      }
    }
  }

  private static String key(LatticePath path) {
    return Arrays.toString(path.words()) + Arrays.toString(path.labels()) + path.acousticCost();
  }

  private static Correction correction(LanguageModel small, LanguageModel large) {
    return LmPair.of(
            RandomLattices.WORDS + 1,
            word -> "w" + word,
            new LmPair.Named(small, "small"),
            new LmPair.Named(large, "large"),
            Progress.NONE)
        .newCorrection();
  }

  private LanguageModel open(PlainLm lm) throws IOException {
    return LanguageModels.open(
        Files.writeString(Files.createTempFile(folder, "lm", ""), lm.arpa()));
  }

  /** A random back-off model that is scored straight from its table. */
  private static final class PlainLm {
    private final int order;
    private final List<List<List<String>>> byLength = new ArrayList<>();
    private final Map<List<String>, float[]> ngrams = new HashMap<>();

    PlainLm(Random random, int order) {
      this.order = order;
      List<String> words = List.of("w1", "w2", "w3", "w4", "</s>", "<s>");
      List<List<String>> contexts = List.of(List.of());
      for (int length = 1; length <= order; length++) {
        List<List<String>> level = new ArrayList<>();
        for (List<String> context : contexts) {
          for (String word : words) {
            List<String> ngram = with(context, word);
            if (length == 1
                || (!context.contains("</s>")
                    && !word.equals("<s>")
                    && ngrams.containsKey(ngram.subList(1, length))
                    && random.nextInt(4) > 0)) {
              boolean backsOff = length < order && !word.equals("</s>");
              float score = word.equals("<s>") ? -99 : -0.1f - 1.5f * random.nextFloat();
              ngrams.put(ngram, new float[] {score, backsOff ? -random.nextFloat() : 0});
              level.add(ngram);
            }
          }
        }
        byLength.add(level);
        contexts = level;
      }
    }

    String arpa() {
      StringBuilder head = new StringBuilder("\\data\\\n");
      StringBuilder body = new StringBuilder();
      for (int length = 1; length <= order; length++) {
        head.append("ngram " + length + "=" + byLength.get(length - 1).size() + "\n");
        body.append("\n\\" + length + "-grams:\n");
        for (List<String> ngram : byLength.get(length - 1)) {
          float[] values = ngrams.get(ngram);
          body.append(values[0] + "\t" + String.join(" ", ngram));
          body.append(length < order ? "\t" + values[1] + "\n" : "\n");
        }
      }
      return head + body.toString() + "\n\\end\\\n";
    }

    /** With {@code freely}, a path may back off although the n-gram exists, as in a G.fst. */
    double cost(int[] words, boolean freely) {
      return -Math.log(10) * score(List.of("<s>"), words, 0, freely, new HashMap<>());
    }

    private double score(
        List<String> history, int[] words, int at, boolean freely, Map<String, Double> memo) {
      if (at > words.length) {
        return 0;
      }
      List<String> context =
          history.subList(Math.max(0, history.size() - order + 1), history.size());
      Double known = memo.get(context + "" + at);
      if (known != null) {
        return known;
      }
      List<String> ngram = with(context, at < words.length ? "w" + words[at] : "</s>");
      double best = Double.NEGATIVE_INFINITY;
      if (ngrams.containsKey(ngram)) {
        best = ngrams.get(ngram)[0] + score(ngram, words, at + 1, freely, memo);
      }
      if (!context.isEmpty() && (freely || !ngrams.containsKey(ngram))) {
        double weight = ngrams.getOrDefault(context, new float[2])[1];
        best =
            Math.max(
                best, weight + score(context.subList(1, context.size()), words, at, freely, memo));
      }
      memo.put(context + "" + at, best);
      return best;
    }

    private static List<String> with(List<String> context, String word) {
      List<String> longer = new ArrayList<>(context);
      longer.add(word);
      return longer;
    }
  }
}
