package org.querent.train.internal.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.TestData;
import org.querent.lm.internal.table.NgramTable;
import org.querent.lm.internal.table.PlainModel;
import org.querent.train.Models;
import org.querent.train.Smoothing;
import org.querent.train.TrainOptions;

class AdapterTest {
  @Property(tries = 36, seed = "1", shrinking = ShrinkingMode.OFF)
  void followsTheFormulasAndSumsToOne(@ForAll long seed, @ForAll Method method) throws IOException {
    Random random = new Random(seed);
    int length = 2 + random.nextInt(3);
    int minCount = 1 + random.nextInt(2);
    double weight = method.weightAt(0.05 + 0.9 * random.nextDouble());
    try (Models models = new Models()) {
      PlainModel before = small(models, random, 1 + random.nextInt(5));
      Path file = outside(models, random, length);
      AdaptOptions options = new AdaptOptions(method, length, minCount, 2);
      PlainModel after = PlainModel.of(adapter(models, before, file, options).adapt(weight));
      List<String> words = before.words();
      Map<List<String>, Long> counts = Models.readCounts(file);
      List<List<String>> histories = new ArrayList<>(after.ngrams().keySet());
      for (int i = 0; i < 30; i++) {
        List<String> history = histories.get(random.nextInt(histories.size()));
        assertEquals(1, after.sum(history, words), 1e-4, history.toString());
      }
      counts.keySet().stream()
          .filter(history -> history.size() == length - 1 && words.containsAll(history))
          .limit(30)
          .forEach(history -> checkHistory(history, before, after, counts, options, weight));
    }
  }

  private static void checkHistory(
      List<String> history,
      PlainModel before,
      PlainModel after,
      Map<List<String>, Long> counts,
      AdaptOptions options,
      double weight) {
    List<String> words = before.words();
    double n = counts.get(history);
    double logRestFactor =
        Math.log(10) * (after.score(history, "<unk>") - before.score(history, "<unk>"));
    for (String word : words.stream().filter(word -> !word.equals("<s>")).toList()) {
      List<String> ngram = new ArrayList<>(history);
      ngram.add(word);
      double c = counts.getOrDefault(ngram, 0L);
      double p = Math.pow(10, before.score(history, word));
      double q = Math.pow(10, after.score(history, word));
      double lambda = Math.log(q / p) - logRestFactor;
      if (c < options.minCount() || before.ngrams().containsKey(ngram)) {
        assertEquals(0, lambda, 1e-4, ngram.toString());
      } else if (options.method() == Method.LINEAR) {
        assertEquals((1 - weight) * p + weight * c / n, q, 1e-5);
      } else if (options.method() == Method.GEOMETRIC) {
        double smoothed = (c + 0.01) / (n + 0.01 * words.size());
        assertEquals(Math.pow(p, 1 - weight) * Math.pow(smoothed, weight), q, 1e-5);
      } else {
        assertEquals(c - n * q, lambda / weight, 1e-3 + 1e-3 / weight, "the gradient vanishes");
      }
    }
  }

  @Property(tries = 9, seed = "2", shrinking = ShrinkingMode.OFF)
  void noWeightBeatsTheTunedOne(@ForAll long seed, @ForAll Method method) throws IOException {
    Random random = new Random(seed);
    try (Models models = new Models()) {
      PlainModel before = small(models, random, 3 + random.nextInt(3));
      Adapter adapter =
          adapter(models, before, outside(models, random, 3), new AdaptOptions(method, 3, 1, 1));
      List<String> text = Models.randomText(random, 100, 40);
      Adapter.Tuned tuned = adapter.tune(models.write("dev", text));
      assertEquals(perplexity(before, text), tuned.perplexityBefore(), 1e-3);
      assertEquals(perplexity(PlainModel.of(tuned.model()), text), tuned.perplexityAfter(), 1e-3);
      for (double position = 0.05; position < 1; position += 0.1) {
        PlainModel other = PlainModel.of(adapter.adapt(method.weightAt(position)));
        assertThat(perplexity(other, text)).isGreaterThan(tuned.perplexityAfter() - 1e-3);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void countsOfOtherBooksLowerThePerplexityOfTextNotTunedOn(Method method) throws IOException {
    Path books = TestData.shared("text/heldout.txt");
    List<String> queries =
        Files.readAllLines(TestData.shared("kenlm/queries.txt")).stream()
            .filter(line -> !line.isBlank())
            .toList();
    List<String> test = queries.subList(queries.size() / 2, queries.size());
    try (Models models = new Models()) {
      PlainModel before = models.train(TestData.shared("kenlm/train.txt"), TrainOptions.ofOrder(3));
      List<String> others = new ArrayList<>(Files.readAllLines(books).subList(0, 6000));
      others.removeAll(new HashSet<>(queries));
      Path counts = models.count(models.write("others", others), TrainOptions.ofOrder(3));
      Adapter.Tuned tuned =
          adapter(models, before, counts, new AdaptOptions(method, 3, 1, 2))
              .tune(models.write("dev", queries.subList(0, queries.size() / 2)));
      assertThat(perplexity(PlainModel.of(tuned.model()), test))
          .isLessThan(perplexity(before, test));
    }
  }

  @Test
  void namesWhatDoesNotFit() throws IOException {
    AdaptOptions options = new AdaptOptions(Method.LINEAR, 3, 1, 1);
    try (Models models = new Models()) {
      PlainModel model = small(models, new Random(1), 3);
      Path bigrams = models.write("bigrams", List.of("w0 w1\t5"));
      assertThatThrownBy(() -> adapter(models, model, bigrams, options).adapt(0.5))
          .hasMessageEndingWith("bigrams: there are no counts of 3-grams");
      Path capitals = models.write("capitals", List.of("W0 W1 W2\t5"));
      assertThatThrownBy(() -> adapter(models, model, capitals, options).adapt(0.5))
          .hasMessageContaining("letter case");
      assertThatThrownBy(() -> adapter(models, model, bigrams, options).tune(capitals))
          .hasMessageEndingWith("capitals: it has no word that the model knows");
      PlainModel stupid =
          models.train(
              models.path("text"), TrainOptions.ofOrder(3).withSmoothing(Smoothing.STUPID));
      assertThatThrownBy(() -> adapter(models, stupid, bigrams, options))
          .hasMessageContaining("do not sum to one");
    }
  }

  @Test
  @Fuzzing
  void damagedCountsGiveNumbersOrAMessage() throws IOException {
    try (Models models = new Models()) {
      NgramTable model = NgramTable.of(small(models, new Random(1), 2));
      Path text = models.write("large", Models.randomText(new Random(2), 8, 10));
      Path counts = models.count(text, TrainOptions.ofOrder(3));
      AdaptOptions options = new AdaptOptions(Method.EXPONENTIAL, 3, 1, 1);
      int refused =
          Fuzz.of(counts)
              .run(
                  () ->
                      new Adapter(model, "model", List.of(counts), options, models)
                          .adapt(10)
                          .forEach((ngram, length, p, b) -> assertThat(p + b).isFinite()));
      assertThat(refused).isPositive();
    }
  }

  @Test
  @Fuzzing
  void damagedHeldOutTextGivesAPerplexityOrAMessage() throws IOException {
    try (Models models = new Models()) {
      NgramTable model = NgramTable.of(small(models, new Random(1), 2));
      Path text = models.write("large", Models.randomText(new Random(2), 8, 10));
      Path counts = models.count(text, TrainOptions.ofOrder(3));
      AdaptOptions options = new AdaptOptions(Method.LINEAR, 3, 1, 1);
      Adapter adapter = new Adapter(model, "model", List.of(counts), options, models);
      int refused =
          Fuzz.of(text).run(() -> assertThat(adapter.tune(text).perplexityAfter()).isFinite());
      assertThat(refused).isPositive();
    }
  }

  private static PlainModel small(Models models, Random random, int order) throws IOException {
    Path text = models.write("text", Models.randomText(random, 60, 40));
    return models.train(text, TrainOptions.ofOrder(order));
  }

  private static Path outside(Models models, Random random, int order) throws IOException {
    Path text = models.write("large", Models.randomText(random, 600, 40));
    return models.count(text, TrainOptions.ofOrder(order));
  }

  private static Adapter adapter(
      Models models, PlainModel model, Path counts, AdaptOptions options) {
    return new Adapter(NgramTable.of(model), "model", List.of(counts), options, models);
  }

  private static double perplexity(PlainModel model, List<String> text) {
    double sum = 0;
    int tokens = 0;
    for (String line : text) {
      List<String> history = new ArrayList<>(List.of("<s>"));
      for (String field : (line + " </s>").split(" ")) {
        String word = model.ngrams().containsKey(List.of(field)) ? field : "<unk>";
        sum += model.score(history.subList(Math.max(0, history.size() - 4), history.size()), word);
        history.add(word);
        tokens++;
      }
    }
    return Math.pow(10, -sum / tokens);
  }
}
