package org.querent.lm.internal.foreign;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.QuerentException;
import org.querent.io.TestData;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;

/** Needs KenLM's headers in KENLM_INCLUDE and its library in KENLM_LIBRARY, as PyPI has them. */
class BridgedKenLmTest {
  @TempDir static Path folder;
  private static Path bridge;

  @BeforeAll
  static void compileTheBridge() throws IOException {
    String headers = System.getenv("KENLM_INCLUDE");
    String library = System.getenv("KENLM_LIBRARY");
    TestData.require(headers != null && library != null, "set KENLM_INCLUDE and KENLM_LIBRARY");
    bridge = folder.resolve("libquerent_kenlm.so");
    SphinxTest.run(
        List.of(
            TestData.program("c++").toString(),
            "-shared",
            "-fPIC",
            "-Wall",
            "-Werror",
            "-DKENLM_MAX_ORDER=6",
            "-isystem",
            headers,
            TestData.root().resolve("native/src/main/cpp/querent_kenlm.cc").toString(),
            library,
            "-Wl,-rpath," + Path.of(library).toAbsolutePath().getParent(),
            "-o",
            bridge.toString()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"probing.bin", "trie.bin", "trie-array-quant.bin"})
  void agreesWithOurReaderToTheBit(String name) throws IOException {
    LanguageModel theirs = new BridgedKenLm(bridge, SharedScores.file(name));
    SharedScores.check(theirs, name);
    LanguageModel ours = SharedScores.open(name);
    assertEquals(theirs.vocabulary().size(), ours.vocabulary().size());
    List<String> text =
        List.of(Files.readString(SharedScores.file("train.txt")).strip().split("\\s+"));
    LmState theirState = theirs.newState();
    LmState ourState = ours.newState();
    Random random = new Random(1);
    for (String word : text) {
      int id =
          random.nextInt(6) == 0
              ? random.nextInt(ours.vocabulary().size())
              : ours.vocabulary().id(word);
      assertEquals(theirs.vocabulary().word(id), ours.vocabulary().word(id));
      assertEquals(theirs.score(theirState, id, theirState), ours.score(ourState, id, ourState), 0);
      assertEquals(theirState, ourState);
    }
  }

  @Test
  void passesOnTheLibrarysComplaint() throws IOException {
    byte[] bytes = Files.readAllBytes(SharedScores.file("trie.bin"));
    bytes[49] = '6';
    Path file = Files.write(folder.resolve("newer.bin"), bytes);
    assertThatThrownBy(() -> new BridgedKenLm(bridge, file))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll("newer.bin", "libkenlm", "version 6");
  }
}
