package org.querent.lm.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.NgramSource;

/** A damaged file may give wrong numbers, for it has no checksum, but no other kind of failure. */
class ForeignFuzzTest {
  private static final int ROUNDS = Integer.getInteger("querent.fuzz", 60);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"probing.bin", "trie.bin", "trie-array-quant.bin", "G.carpa"})
  void mappedModels(String name) throws IOException {
    Format format = SharedScores.formatOf(name);
    LoadOptions options = LoadOptions.DEFAULT.withWords(SharedScores.file("words.txt"));
    List<String> text = SharedScores.queries().stream().limit(100).flatMap(List::stream).toList();
    fuzz(
        SharedScores.file(name),
        file -> {
          LanguageModel model = format.open(file, options, Progress.NONE);
          LmState state = model.newState();
          for (String word : text) {
            int id = model.vocabulary().id(word);
            assertTrue(model.score(state, id, state) < Float.POSITIVE_INFINITY);
          }
        },
        file -> list(format.ngrams(file, options, Progress.NONE)));
  }

  @Test
  void sphinxTrie() throws IOException {
    fuzz(SphinxTest.convert(folder, "bin"), file -> list(SphinxTrie.open(file)), file -> {});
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

  private void fuzz(Path sound, Consumer<Path> use, Consumer<Path> otherUse) throws IOException {
    use.accept(sound);
    byte[] original = Files.readAllBytes(sound);
    Random random = new Random(7);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Path file = folder.resolve("damaged" + round);
      if (round % 6 == 0) {
        int cut = 1 + random.nextInt(round % 12 == 0 ? 200 : original.length - 1);
        Files.write(file, Arrays.copyOf(original, round % 24 == 0 ? cut : original.length - cut));
        assertThatThrownBy(() -> use.accept(file))
            .isInstanceOf(QuerentException.class)
            .hasMessageContaining("cut short");
      } else {
        Files.write(file, damage(original.clone(), random));
        refused += isRefused(file, use) ? 1 : 0;
        isRefused(file, otherUse);
      }
      Files.delete(file);
    }
    assertThat(refused).isPositive();
  }

  private static boolean isRefused(Path file, Consumer<Path> use) {
    try {
      use.accept(file);
      return false;
    } catch (QuerentException e) {
      assertThat(e).hasMessageContaining(file.toString());
      return true;
    }
  }

  private static byte[] damage(byte[] bytes, Random random) {
    int from = random.nextInt(bytes.length);
    int to = Math.min(bytes.length, from + random.nextInt(bytes.length / 3));
    switch (random.nextInt(4)) {
      case 0 -> bytes[random.nextInt(170)] ^= (byte) (1 << random.nextInt(8));
      case 1 -> Arrays.fill(bytes, from, to, (byte) (random.nextInt(3) - 1));
      case 2 -> random.ints(300, 0, bytes.length).forEach(i -> bytes[i] = (byte) random.nextInt());
      default -> System.arraycopy(bytes, from, bytes, from / 2, to - from);
    }
    return bytes;
  }
}
