package org.querent.lm.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.LmState;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.table.PlainModel;

class ForeignScoresTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "probing.bin",
        "trie.bin",
        "trie-array.bin",
        "trie-quant.bin",
        "trie-array-quant.bin",
        "G.carpa"
      })
  void givesKenLmsScoresAndLengths(String name) throws IOException {
    SharedScores.check(LanguageModels.open(SharedScores.file(name)), name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"trie.bin", "trie-array.bin", "G.carpa"})
  void listsTheNgramsOfTheArpaFile(String name) throws IOException {
    PlainModel.ofArpa(SharedScores.file("model.arpa"))
        .assertSameAs(PlainModel.of(SharedScores.ngrams(name)), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"probing.bin", "trie.bin", "G.carpa"})
  void hasOneStateForEachContextThatMatters(String name) throws IOException {
    Map<List<String>, PlainModel.Entry> arpa =
        PlainModel.ofArpa(SharedScores.file("model.arpa")).ngrams();
    Set<List<String>> contexts = new HashSet<>();
    arpa.forEach(
        (ngram, entry) -> {
          contexts.add(ngram.subList(0, ngram.size() - 1));
          if (entry.backoff() != 0) {
            contexts.add(ngram);
          }
        });
    LanguageModel model = SharedScores.open(name);
    Set<LmState> states = new HashSet<>();
    for (List<String> ngram : arpa.keySet()) {
      LmState state = model.newState();
      ngram.forEach(word -> model.score(state, model.vocabulary().id(word), state));
      states.add(state);
    }
    assertEquals(contexts.size(), states.size());
  }

  @Test
  void probingCannotBeListed() {
    // Without the data set the test must skip here, and not inside the assertion.
    SharedScores.file("probing.bin");
    assertThatThrownBy(() -> SharedScores.ngrams("probing.bin"))
        .isInstanceOf(QuerentException.class)
        .hasMessageContaining("only hashes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"probing.bin", "trie.bin"})
  void scoresWithoutTheSpellings(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(SharedScores.file(name));
    bytes[100] = 0;
    int words = new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("<unk>\0");
    LanguageModel model = open(name, Arrays.copyOf(bytes, words));
    SharedScores.check(model, name);
    assertThatThrownBy(() -> model.vocabulary().word(5)).hasMessageContaining("without its words");
  }

  /** The shared data lacks this kind, so the test widens each value of a plain file. */
  @Test
  void skipsRestCosts() throws IOException {
    ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(SharedScores.file("probing.bin")));
    in.order(ByteOrder.LITTLE_ENDIAN).putInt(96, 1);
    ByteBuffer out = ByteBuffer.allocate(2 * in.capacity());
    long[] counts = new long[5];
    Arrays.setAll(counts, i -> in.getLong(108 + 8 * i));
    copy(in, out, 152 + 8 + (int) (counts[0] * 1.5) * 12);
    for (int length = 1; length < 5; length++) {
      long entries = length == 1 ? counts[0] + 1 : (long) (counts[length - 1] * 1.5);
      for (long i = 0; i < entries; i++) {
        copy(in, out, length == 1 ? 8 : 16);
        out.putInt(-1);
      }
    }
    copy(in, out, in.remaining());
    SharedScores.check(open("rest.bin", Arrays.copyOf(out.array(), out.position())), "rest.bin");
  }

  @ParameterizedTest
  @CsvSource({
    "trie.bin, 49, 54, format version 6",
    "trie.bin, 96, 9, data structure 9",
    "trie.bin, 104, 2, version 2",
    "probing.bin, 63, 0, big-endian",
    "probing.bin, 108, 1, corrupt",
    "trie.bin, 120, 1, cut short",
    "G.carpa, 71, 1, cut short"
  })
  void namesWhatIsWrongWithAHeader(String name, int offset, byte value, String cause)
      throws IOException {
    byte[] bytes = Files.readAllBytes(SharedScores.file(name));
    bytes[offset] = value;
    assertThatThrownBy(() -> open(name, bytes))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll(name, "byte ", cause);
  }

  /**
   * Kaldi uses the overflow table only past 4 GiB, so the test moves the links of one node there.
   */
  @Test
  void followsOverflowLinks() throws IOException {
    byte[] bytes = Files.readAllBytes(SharedScores.file("G.carpa"));
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    int cells = text.indexOf("<LmStates> ") + "<LmStates> ".length() + 9;
    int table = text.lastIndexOf("</LmOverflow>");
    ByteBuffer out = ByteBuffer.allocate(2 * bytes.length).order(ByteOrder.LITTLE_ENDIAN);
    out.put(bytes, 0, table);
    // The node of <s> follows the three cells of </s>.
    int node = cells + 12;
    int entries = 0;
    for (int child = 0; child < out.getInt(node + 8); child++) {
      int link = node + 16 + 8 * child;
      if (out.getInt(link) % 2 != 0) {
        out.putLong(3 + out.getInt(link) / 2 + 1);
        out.putInt(link, -(2 * entries++ + 1));
      }
    }
    assertThat(entries).isGreaterThan(100);
    out.putInt(table - 4, entries).put(bytes, table, bytes.length - table);
    Files.copy(SharedScores.file("words.txt"), folder.resolve("words.txt"));
    SharedScores.check(open("G.carpa", Arrays.copyOf(out.array(), out.position())), "G.carpa");
  }

  @Test
  void constArpaNeedsItsOwnWords() throws IOException {
    Path model = Files.copy(SharedScores.file("G.carpa"), folder.resolve("G.carpa"));
    assertThatThrownBy(() -> LanguageModels.open(model)).hasMessageContaining("--words");
    LoadOptions options = LoadOptions.DEFAULT.withWords(SharedScores.file("words.txt"));
    assertThat(LanguageModels.open(model, options, Progress.NONE).order()).isEqualTo(5);
    Files.writeString(folder.resolve("words.txt"), "<eps> 0\n</s> 1\n<s> 2\n<unk> 3\n");
    assertThatThrownBy(() -> LanguageModels.open(model)).hasMessageContaining("with the id 4");
    Files.writeString(folder.resolve("words.txt"), "<eps> 0\n<s> 1\n");
    assertThatThrownBy(() -> LanguageModels.open(model)).hasMessageContaining("different ids");
    Files.writeString(folder.resolve("words.txt"), "<eps> 0\nword\n");
    assertThatThrownBy(() -> LanguageModels.open(model)).hasMessageContaining("line 2");
  }

  private LanguageModel open(String name, byte[] bytes) throws IOException {
    return LanguageModels.open(Files.write(folder.resolve(name), bytes));
  }

  private static void copy(ByteBuffer in, ByteBuffer out, int count) {
    out.put(in.slice(in.position(), count));
    in.position(in.position() + count);
  }
}
