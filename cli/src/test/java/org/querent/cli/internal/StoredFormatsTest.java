package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.Models;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;

/** What each version has written, by dist/store-files.sh, must work for ever. */
class StoredFormatsTest {
  private static final Path STORED = TestData.root().resolve("cli/src/test/resources/stored");
  private static final Path LM = STORED.resolve("lm.arpa");

  @TempDir Path folder;

  static List<Path> versions() throws IOException {
    return AtomicOutput.list(STORED).stream().filter(Files::isDirectory).toList();
  }

  @ParameterizedTest
  @MethodSource("versions")
  void languageModels(Path version) throws IOException {
    Path text = Files.writeString(folder.resolve("text"), "she opened a window\n");
    for (String name : List.of("exact.qlm", "quantized.qlm")) {
      String total = querent("lm", "score", version.resolve(name), text).out().split("\t")[0];
      assertThat(Double.parseDouble(total))
          .isCloseTo(-0.25 - 0.125 - 0.25 - 0.75 - 1, within(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("versions")
  void sphinxGraph(Path version) throws IOException {
    unpack(version.resolve("sphinx-graph"));
    Path sample = TestData.root().resolve("samples/window.wav");
    Call call = querent("decode", "--model", folder, "--format=vtt", sample);
    assertThat(call.out()).contains("\nshe opened a small window near her desk\n");
    assertThat(call.err()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("versions")
  void ctcGraph(Path version) throws IOException {
    List<String> tokens = Files.readAllLines(STORED.resolve("tokens.txt"));
    StringBuilder rows = new StringBuilder(" [\n");
    for (String said : "<blank> h e e r | <blank> d e s k".split(" ")) {
      tokens.forEach(token -> rows.append(token.equals(said) ? "9 " : "0 "));
      rows.append('\n');
    }
    Path scores = Files.writeString(folder.resolve("u.mat"), rows + "]\n");
    Call call =
        querent("decode", "--model", version.resolve("ctc-graph"), "--lm", LM, "--scores", scores);
    assertThat(call).isEqualTo(new Call(0, "u her desk\n", ""));
  }

  /** The binary files are trusted once their checksums are right. */
  @Fuzzing
  @ParameterizedTest
  @CsvSource({
    "sphinx-graph, settings.txt",
    "ctc-graph, graph.bin",
    "sphinx-graph, phones.bin",
    "ctc-graph, tokens.bin"
  })
  void damagedFolders(String kind, String name) throws IOException {
    unpack(versions().get(0).resolve(kind));
    int refused =
        Fuzz.of(folder.resolve(name))
            .run(
                () -> {
                  Model model = Models.open(folder, null, Progress.NONE);
                  assertThat(model.defaults().beam()).isPositive();
                  assertThat(model.graph().stateCount()).isPositive();
                  model.aligner();
                });
    assertThat(refused).isPositive();
  }

  private void unpack(Path graph) throws IOException {
    for (Path file : AtomicOutput.list(graph)) {
      try (InputStream in = Inputs.open(file)) {
        Files.copy(in, folder.resolve(file.getFileName().toString().replace(".xz", "")));
      }
    }
  }
}
