package org.querent.lm.internal.mix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.io.internal.LineReader;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.LmState;
import org.querent.lm.LoadOptions;
import org.querent.lm.Mixtures;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.foreign.SharedScores;
import org.querent.lm.internal.table.PlainModel;

class MixturesTest {
  /** A bigram with no {@code <unk>}, and with a word that no other model has. */
  private static final String CLOSED =
      """
      \\data\\
      ngram 1=4
      ngram 2=1

      \\1-grams:
      -99 <s>
      -0.60206 </s>
      -0.30103 the -0.17609126
      -0.60206 zqx

      \\2-grams:
      -0.30103 the zqx

      \\end\\
      """;

  @TempDir static Path folder;
  private static Path closed;
  private static LanguageModel books;

  @BeforeAll
  static void openModels() throws IOException {
    closed = Files.writeString(folder.resolve("closed.arpa"), CLOSED);
    books = LanguageModels.open(TestData.shared("text/small.arpa.xz"));
  }

  @Test
  void sumsToOneOverTheJointVocabulary() throws IOException {
    List<LanguageModel> parts =
        List.of(
            SharedScores.open("probing.bin"),
            books,
            LanguageModels.open(closed),
            SharedScores.open("G.carpa"));
    LanguageModel mixture = Mixtures.of(parts, 0.4, 0.3, 0.2, 0.1);
    Vocabulary vocabulary = mixture.vocabulary();
    Set<String> union = new HashSet<>();
    parts.forEach(part -> union.addAll(words(part.vocabulary())));
    assertEquals(union, new HashSet<>(words(vocabulary)));
    assertEquals(union.size(), vocabulary.size());
    Random random = new Random(5);
    LmState history = mixture.newState();
    LmState next = mixture.newState();
    for (List<String> sentence : SharedScores.queries().subList(0, 25)) {
      mixture.beginSentence(history);
      for (String word : sentence.subList(0, random.nextInt(sentence.size()))) {
        int id = random.nextInt(4) == 0 ? random.nextInt(vocabulary.size()) : vocabulary.id(word);
        mixture.score(history, id, history);
      }
      double sum = 0;
      for (int word = 0; word < vocabulary.size(); word++) {
        sum += Math.pow(10, mixture.score(history, word, next));
      }
      assertEquals(1, sum, 1e-4);
    }
  }

  @Test
  void isTheWeightedSumWhereTheWordsAreTheSame() throws IOException {
    LanguageModel first = SharedScores.open("G.carpa");
    LanguageModel second = SharedScores.open("trie-quant.bin");
    LanguageModel mixture = Mixtures.of(List.of(first, second), 7, 3);
    SharedScores.queries().parallelStream()
        .forEach(
            sentence -> {
              double[] a = probabilities(first, sentence);
              double[] b = probabilities(second, sentence);
              double[] mixed = probabilities(mixture, sentence);
              for (int i = 0; i < mixed.length; i++) {
                assertEquals(1, (0.7 * a[i] + 0.3 * b[i]) / mixed[i], 1e-5);
              }
            });
    assertThatIllegalArgumentException().isThrownBy(() -> Mixtures.of(List.of(first, second), 1));
    assertThatIllegalArgumentException().isThrownBy(() -> Mixtures.of(List.of(first), 0));
  }

  @Test
  void tunedWeightsBeatEachPartOnOtherText() throws IOException {
    List<LanguageModel> parts = List.of(SharedScores.open("probing.bin"), books);
    // Some queries are the 5-gram's training text.
    Set<String> seen = Set.copyOf(Files.readAllLines(SharedScores.file("train.txt")));
    List<List<String>> text =
        Files.readAllLines(SharedScores.file("queries.txt")).stream()
            .filter(line -> !seen.contains(line))
            .map(line -> LineReader.fields(line + " </s>"))
            .toList();
    WeightTuner tuner = new WeightTuner(parts);
    text.subList(0, text.size() / 2).forEach(tuner::add);
    double[] weights = tuner.tune();
    for (double step : new double[] {-0.01, 0.01}) {
      assertThat(tuner.perplexity(new double[] {weights[0] + step, weights[1] - step}))
          .isGreaterThan(tuner.perplexity(weights));
    }
    // Perplexities compare only over one vocabulary, so a part alone is a mixture too.
    List<List<String>> heldOut = text.subList(text.size() / 2, text.size());
    assertThat(logLikelihood(Mixtures.of(parts, weights), heldOut))
        .isGreaterThan(logLikelihood(Mixtures.of(parts, 1, 0), heldOut))
        .isGreaterThan(logLikelihood(Mixtures.of(parts, 0, 1), heldOut));
  }

  @Test
  void mergesIntoOneNormalizedModel() {
    LanguageModel mixture =
        Mixtures.of(List.of(LanguageModels.open(closed), SharedScores.open("trie.bin")), 0.3, 0.7);
    List<NgramSource> sources =
        List.of(
            Formats.ngrams(closed, LoadOptions.DEFAULT, Progress.NONE),
            SharedScores.ngrams("trie.bin"));
    PlainModel merged = PlainModel.of(Merger.merge(mixture, sources));
    sources.forEach(
        source ->
            assertThat(
                    merged.ngrams().keySet().containsAll(PlainModel.of(source).ngrams().keySet()))
                .isTrue());
    merged
        .ngrams()
        .forEach(
            (ngram, entry) -> {
              LmState state = mixture.newState();
              float score = 0;
              for (String word : ngram) {
                score = mixture.score(state, mixture.vocabulary().id(word), state);
              }
              assertEquals(score, entry.probability(), 1e-6);
            });
    List<List<String>> histories = new ArrayList<>(List.of(List.of(), List.of("the")));
    List<List<String>> ngrams = List.copyOf(merged.ngrams().keySet());
    new Random(3).ints(40, 0, ngrams.size()).forEach(i -> histories.add(ngrams.get(i)));
    List<String> words = merged.words();
    histories.forEach(history -> assertEquals(1, merged.sum(history, words), 1e-4));
  }

  private static List<String> words(Vocabulary vocabulary) {
    return IntStream.range(0, vocabulary.size()).mapToObj(vocabulary::word).toList();
  }

  private static double[] probabilities(LanguageModel model, List<String> sentence) {
    LmState state = model.newState();
    model.beginSentence(state);
    return sentence.stream()
        .mapToDouble(word -> Math.pow(10, model.score(state, model.vocabulary().id(word), state)))
        .toArray();
  }

  private static double logLikelihood(LanguageModel model, List<List<String>> text) {
    double sum = 0;
    for (List<String> sentence : text) {
      for (double probability : probabilities(model, sentence)) {
        sum += Math.log(probability);
      }
    }
    return sum;
  }
}
