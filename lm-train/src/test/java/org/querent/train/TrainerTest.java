package org.querent.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.table.PlainModel;

class TrainerTest {
  @Test
  void givesEachValueOfKenLmsModel() throws IOException {
    PlainModel expected = PlainModel.ofArpa(TestData.shared("kenlm/model.arpa"));
    try (Models models = new Models()) {
      Path text = TestData.shared("kenlm/train.txt");
      expected.assertSameAs(models.train(text, TrainOptions.ofOrder(5)), 1e-5);
      assertThat(models.warnings).isEmpty();
    }
  }

  @Property(tries = 120, seed = "1", shrinking = ShrinkingMode.OFF)
  void equalsTheDefinitionAndSumsToOne(@ForAll long seed, @ForAll Smoothing smoothing)
      throws IOException {
    Random random = new Random(seed);
    List<String> text = randomText(random);
    TrainOptions options = randomOptions(random).withSmoothing(smoothing);
    try (Models models = new Models()) {
      PlainModel model = models.train(models.write("text", text), options);
      new Textbook(text, options).model().assertSameAs(model, 2e-6);
      if (smoothing != Smoothing.STUPID) {
        assertSumsToOne(model, random);
      }
    }
  }

  @Property(tries = 40, seed = "2", shrinking = ShrinkingMode.OFF)
  void theCountsOfATextGiveTheModelOfTheText(@ForAll long seed, @ForAll Smoothing smoothing)
      throws IOException {
    Random random = new Random(seed);
    List<String> text = randomText(random);
    TrainOptions options = randomOptions(random).withSmoothing(smoothing);
    TrainOptions all = TrainOptions.ofOrder(options.order() + random.nextInt(2));
    try (Models models = new Models()) {
      Path counts = models.count(models.write("text", text), all);
      Map<List<String>, Long> found = Models.readCounts(counts);
      assertEquals(text.size(), found.remove(List.of("<s>")));
      assertEquals(new Textbook(text, all).raw, found);
      new Textbook(text, options).model().assertSameAs(models.trainOnCounts(counts, options), 2e-6);
    }
  }

  @Property(tries = 20, seed = "3", shrinking = ShrinkingMode.OFF)
  void countsWithAThresholdGiveAModelThatSumsToOne(@ForAll long seed, @ForAll boolean absolute)
      throws IOException {
    Random random = new Random(seed);
    TrainOptions options =
        TrainOptions.ofOrder(4).withSmoothing(absolute ? Smoothing.ABSOLUTE : Smoothing.KNESER_NEY);
    try (Models models = new Models()) {
      Path text = models.write("text", Models.randomText(random, 400, 30));
      Path counts = models.count(text, options.withCutoffs(List.of(3L)));
      assertSumsToOne(models.trainOnCounts(counts, options), random);
    }
  }

  @Test
  void theBytesDependOnNeitherMemoryNorThreads() throws IOException {
    try (Models models = new Models()) {
      List<Path> text =
          List.of(models.write("text", Models.randomText(new Random(4), 30_000, 3000)));
      TrainOptions options = TrainOptions.ofOrder(6);
      Trainer.train(text, models.path("a.arpa"), options.withThreads(1), models);
      Trainer.train(
          text, models.path("b.arpa"), options.withThreads(3).withMemory(1 << 18), models);
      assertEquals(-1, Files.mismatch(models.path("a.arpa"), models.path("b.arpa")));
    }
  }

  @Test
  void writesQuerentsFormatAndCompressedArpa() throws IOException {
    try (Models models = new Models()) {
      Path text = models.write("text", Models.randomText(new Random(5), 300, 50));
      PlainModel expected = models.train(text, TrainOptions.ofOrder(3));
      for (String name : List.of("model.qlm", "model.arpa.gz")) {
        List<Long> counts =
            Trainer.train(List.of(text), models.path(name), TrainOptions.ofOrder(3), models);
        assertEquals(expected.ngrams().size(), counts.stream().mapToLong(n -> n).sum());
        expected.assertSameAs(
            PlainModel.of(Formats.ngrams(models.path(name), LoadOptions.DEFAULT, Progress.NONE)),
            0);
      }
    }
  }

  private static List<String> randomText(Random random) {
    int words = List.of(2, 8, 200).get(random.nextInt(3));
    List<String> text = Models.randomText(random, 30 + random.nextInt(300), words);
    if (random.nextBoolean()) {
      text.replaceAll(line -> line.replaceAll("\\bw1\\b", "<unk>"));
    }
    return text;
  }

  private static TrainOptions randomOptions(Random random) {
    int order = 1 + random.nextInt(random.nextInt(8) == 0 ? 14 : 5);
    List<Long> cutoffs = random.longs(random.nextInt(order + 1), 0, 3).sorted().boxed().toList();
    return TrainOptions.ofOrder(order)
        .withCutoffs(cutoffs)
        .withMaxWords(random.nextBoolean() ? Integer.MAX_VALUE : 1 + random.nextInt(40))
        .withMapToUnknown(random.nextBoolean())
        .withMemory(random.nextBoolean() ? 1 : 1 << 22)
        .withThreads(1 + random.nextInt(3));
  }

  private static void assertSumsToOne(PlainModel model, Random random) {
    List<String> words = model.words();
    List<List<String>> histories = new ArrayList<>(model.ngrams().keySet());
    for (int i = 0; i < 20; i++) {
      List<String> history = new ArrayList<>(histories.get(random.nextInt(histories.size())));
      if (random.nextInt(4) == 0) {
        history.add(words.get(random.nextInt(words.size())));
      }
      assertEquals(1, model.sum(history, words), 1e-5, history.toString());
    }
  }
}
