package org.querent.lm.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.NgramSource;

/** A damaged file may give wrong numbers, for it has no checksum, but no other kind of failure. */
class ForeignFuzzTest {
  /** Listing a shared model takes many times as long as opening and querying it. */
  private static final int LISTED_ONE_IN = 20;

  @TempDir Path folder;

  @Fuzzing
  @ParameterizedTest
  @ValueSource(strings = {"probing.bin", "trie.bin", "trie-array-quant.bin", "G.carpa"})
  void mappedModels(String name) throws IOException {
    Format format = SharedScores.formatOf(name);
    LoadOptions options = LoadOptions.DEFAULT.withWords(SharedScores.file("words.txt"));
    List<String> text = SharedScores.queries().stream().limit(30).flatMap(List::stream).toList();
    Path file = Files.copy(SharedScores.file(name), folder.resolve(name));
    AtomicInteger opened = new AtomicInteger();
    Executable use =
        () -> {
          LanguageModel model = format.open(file, options, Progress.NONE);
          LmState state = model.newState();
          for (String word : text) {
            int id = model.vocabulary().id(word);
            assertTrue(model.score(state, id, state) < Float.POSITIVE_INFINITY);
          }
          if (!name.equals("probing.bin") && opened.getAndIncrement() % LISTED_ONE_IN == 0) {
            list(format.ngrams(file, options, Progress.NONE));
          }
        };
    assertThat(Fuzz.of(file).quick(60).run(use)).isPositive();
  }

  @Test
  @Fuzzing
  void sphinxTrie() throws IOException {
    Path arpa = folder.resolve("small.arpa");
    Files.writeString(
        arpa,
        """
        \\data\\
        ngram 1=4
        ngram 2=3
        ngram 3=2

        \\1-grams:
        -1 </s>
        -99 <s> -0.5
        -0.5 a -0.25
        -0.75 b -0.125

        \\2-grams:
        -0.25 <s> a -0.5
        -0.5 a b -0.25
        -0.75 b </s>

        \\3-grams:
        -0.125 <s> a b
        -0.25 a b </s>

        \\end\\
        """);
    Path file = SphinxTest.convert(arpa, folder.resolve("small.bin"), "bin");
    assertThat(Fuzz.of(file).quick(60).run(() -> list(SphinxTrie.open(file)))).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"probing.bin", "trie.bin", "trie-array-quant.bin", "G.carpa"})
  void aCutIsNamedWhereverItFalls(String name) throws IOException {
    Format format = SharedScores.formatOf(name);
    LoadOptions options = LoadOptions.DEFAULT.withWords(SharedScores.file("words.txt"));
    byte[] sound = Files.readAllBytes(SharedScores.file(name));
    for (int length :
        new int[] {9, 60, 150, sound.length / 2, sound.length - 99, sound.length - 1}) {
      Path file = Files.write(folder.resolve("cut" + length), Arrays.copyOf(sound, length));
      assertThatThrownBy(() -> format.open(file, options, Progress.NONE))
          .isInstanceOf(QuerentException.class)
          .hasMessageContainingAll(file.toString(), "cut short");
    }
  }

  private static void list(NgramSource source) {
    int words = source.words().size();
    source.forEach(
        (ngram, length, probability, backoff) -> {
          assertTrue(probability <= 0 && !Float.isNaN(backoff));
          for (int i = 0; i < length; i++) {
            assertTrue(ngram[i] >= 0 && ngram[i] < words);
          }
        });
  }
}
