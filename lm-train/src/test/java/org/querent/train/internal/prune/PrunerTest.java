package org.querent.train.internal.prune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.lm.internal.foreign.SharedScores;
import org.querent.lm.internal.table.NgramTable;
import org.querent.lm.internal.table.PlainModel;

class PrunerTest {
  private static final List<String> WORDS = List.of("<s>", "</s>", "a", "b", "c", "d");

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void meetsTheLimitsAndSumsToOne(boolean refit) {
    NgramTable pruned =
        Pruner.prune(SharedScores.ngrams("trie.bin"), new PruneOptions(0, 9000, 4, refit));
    assertThat(pruned.size()).isBetween(8950L, 9000L);
    assertEquals(4, pruned.order());
    PlainModel plain = PlainModel.of(pruned);
    List<List<String>> histories = new ArrayList<>(plain.ngrams().keySet());
    assertEquals(1, plain.sum(List.of(), pruned.words()), 1e-4);
    new Random(1)
        .ints(60, 0, histories.size())
        .forEach(i -> assertEquals(1, plain.sum(histories.get(i), pruned.words()), 1e-4));
  }

  @Test
  void perplexityRisesAsTheModelShrinks() throws IOException {
    NgramTable whole = NgramTable.of(SharedScores.ngrams("trie.bin"));
    double before = perplexity(whole);
    assertEquals(107.33, before, 0.01);
    assertEquals(before, perplexity(Pruner.prune(whole, threshold(1e-14))), 0.1);
    long size = whole.size();
    for (double threshold : new double[] {1e-5, 1e-4, 1e-3, 1}) {
      NgramTable pruned = Pruner.prune(whole, threshold(threshold));
      assertThat(pruned.size()).isLessThan(size);
      assertThat(perplexity(pruned)).isGreaterThan(before);
      size = pruned.size();
      before = perplexity(pruned);
    }
    assertEquals(whole.size(1), size);
  }

  @Property(tries = 30, seed = "2")
  void marginalsAreThoseOfTheChainOverAllHistories(@ForAll long seed) {
    NgramTable table = randomTrigram(new Random(seed));
    Map<List<String>, Double> expected = new HashMap<>();
    events(PlainModel.of(table))
        .forEach(
            (event, share) -> {
              for (int from = 0; from < event.size(); from++) {
                expected.merge(event.subList(from, event.size()), share, Double::sum);
              }
            });
    Marginals marginals = new Marginals(table);
    for (List<String> ngram : PlainModel.of(table).ngrams().keySet()) {
      int[] ids = ngram.stream().mapToInt(WORDS::indexOf).toArray();
      double found = marginals.ngrams[ids.length][table.find(ids, 0, ids.length)];
      assertEquals(expected.getOrDefault(ngram, 0.0), found, 2e-3, ngram.toString());
    }
  }

  @Property(tries = 30, seed = "3")
  void refittingLowersTheRelativeEntropy(@ForAll long seed) {
    NgramTable table = randomTrigram(new Random(seed));
    PruneOptions options = PruneOptions.NONE.withMaxNgrams(18);
    assertThat(divergence(table, Pruner.prune(table, options)))
        .isLessThan(
            divergence(table, Pruner.prune(table, new PruneOptions(0, 18, table.order(), false))));
  }

  private static double divergence(NgramTable large, NgramTable small) {
    PlainModel p = PlainModel.of(large);
    PlainModel q = PlainModel.of(small);
    double sum = 0;
    for (Map.Entry<List<String>, Double> event : events(p).entrySet()) {
      List<String> history = event.getKey().subList(0, event.getKey().size() - 1);
      String word = event.getKey().get(history.size());
      sum += event.getValue() * (p.score(history, word) - q.score(history, word));
    }
    return sum;
  }

  /** The stationary share of each word with its last two predecessors in the sentence. */
  private static Map<List<String>, Double> events(PlainModel model) {
    Map<List<String>, Double> histories = Map.of(List.of("<s>"), 1.0);
    Map<List<String>, Double> events = new HashMap<>();
    for (int step = 0; step < 60; step++) {
      Map<List<String>, Double> next = new HashMap<>();
      for (List<String> history : histories.keySet()) {
        for (String word : WORDS.subList(1, WORDS.size())) {
          double share = histories.get(history) * Math.pow(10, model.score(history, word));
          List<String> event = new ArrayList<>(history);
          event.add(word);
          events.put(event, share);
          List<String> after = List.of(history.get(history.size() - 1), word);
          next.merge(word.equals("</s>") ? List.of("<s>") : after, share, Double::sum);
        }
      }
      histories = next;
    }
    return events;
  }

  private static NgramTable randomTrigram(Random random) {
    Map<List<String>, PlainModel.Entry> ngrams = new LinkedHashMap<>();
    PlainModel.Entry blank = new PlainModel.Entry(0, 0);
    WORDS.forEach(word -> ngrams.put(List.of(word), blank));
    for (int i = 0; i < 20; i++) {
      String first = random.nextInt(4) == 0 ? "<s>" : WORDS.get(2 + random.nextInt(4));
      ngrams.put(
          List.of(first, WORDS.get(2 + random.nextInt(4)), WORDS.get(1 + random.nextInt(5))),
          blank);
    }
    NgramTable shape = NgramTable.of(new PlainModel(ngrams));
    float[][] probabilities = new float[4][];
    for (int length = 1; length <= 3; length++) {
      probabilities[length] = new float[shape.size(length)];
      for (int history = 0; history < shape.size(length - 1); history++) {
        int from = Math.max(shape.firstChild(length - 1, history), length == 1 ? 1 : 0);
        int to = shape.firstChild(length - 1, history + 1);
        double[] masses = random.doubles(to - from, 0.2, 1).toArray();
        double total = (to - from < 5 ? 0.5 : 0) + Arrays.stream(masses).sum();
        for (int i = from; i < to; i++) {
          probabilities[length][i] = (float) Math.log10(masses[i - from] / total);
        }
      }
    }
    return shape.withProbabilities(probabilities);
  }

  private static double perplexity(NgramTable table) throws IOException {
    Map<String, Integer> ids = new HashMap<>();
    table.words().forEach(word -> ids.put(word, ids.size()));
    double sum = 0;
    int tokens = 0;
    for (List<String> sentence : SharedScores.queries()) {
      int[] ngram = new int[sentence.size() + 1];
      ngram[0] = ids.get("<s>");
      for (int i = 1; i < ngram.length; i++, tokens++) {
        ngram[i] = ids.getOrDefault(sentence.get(i - 1), ids.get("<unk>"));
        sum += table.score(ngram, i + 1);
      }
    }
    return Math.pow(10, -sum / tokens);
  }

  private static PruneOptions threshold(double value) {
    return new PruneOptions(value, Long.MAX_VALUE, Integer.MAX_VALUE, true);
  }
}
