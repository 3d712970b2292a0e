package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.TestData;

class LmCommandsTest {
  private static final Map<String, String> CAUSES =
      Map.of(
          "cut-short.arpa", "line \\d+: the file ends before \\\\end\\\\",
          "cut-short.arpa.gz", "compressed stream ends early",
          "empty.arpa", "file is empty",
          "not-a-number.arpa", "line \\d+: the probability .* is not a number",
          "positive-probability.arpa", "line \\d+: the log probability 1.7 is above 0",
          "lfs-pointer.arpa", "Git LFS pointer, not the model");

  @TempDir Path folder;

  private static Path form(String name) {
    return TestData.shared("arpa-forms/" + name);
  }

  private static Path kenlm(String name) {
    return TestData.shared("kenlm/" + name);
  }

  private static Call succeeds(Object... args) {
    Call call = querent(args);
    assertEquals(0, call.status(), call.err());
    return call;
  }

  @Test
  void eachFormOfArpaGivesItsExpectedLine() throws IOException {
    Path built = folder.resolve("model.qlm");
    for (String line : Files.readAllLines(form("expected.tsv"))) {
      String[] columns = line.split("\t", -1);
      Call build = querent("lm", "build", form(columns[0]), built);
      if (columns[1].startsWith("error:")) {
        assertEquals(1, build.status(), line);
        assertThat(build.err())
            .hasLineCount(1)
            .containsPattern(columns[0] + ": .*" + CAUSES.get(columns[0]));
        continue;
      }
      assertEquals(0, build.status(), build.err());
      assertEquals(line.startsWith("count-off"), build.err().contains("warning"), build.err());
      List<String> scores =
          succeeds("lm", "score", built, form("queries.txt")).out().lines().toList();
      String[] expected = columns[1].split(" ", -1);
      assertThat(scores).hasSameSizeAs(expected);
      for (int i = 0; i < expected.length; i++) {
        double total = Double.parseDouble(scores.get(i).split("\t", -1)[0]);
        assertEquals(Double.parseDouble(expected[i]), total, 1e-4, line);
      }
    }
  }

  @Test
  void printsWhatKenLmPrintsBeforeAndAfterAnExport() throws IOException {
    Path built = folder.resolve("model.qlm");
    Path exported = folder.resolve("model.arpa.gz");
    succeeds("lm", "build", "--memory", "1M", kenlm("model.arpa"), built);
    succeeds("lm", "export", built, exported);
    for (Path model : List.of(kenlm("model.arpa"), built, exported)) {
      Call call = succeeds("lm", "score", model, kenlm("queries.txt"));
      assertEquals(Files.readString(kenlm("scores.tsv")), call.out());
      assertThat(call.err())
          .contains("107.33 with the 654 unknown words among 8370 tokens, 67.76 without");
    }
  }

  @Test
  void eightBitsKeepThePerplexityAndVerifyFindsDamage() throws IOException {
    Path built = folder.resolve("model.qlm");
    succeeds("lm", "build", "--quantize", 8, kenlm("model.arpa"), built);
    assertThat(succeeds("lm", "score", built, kenlm("queries.txt")).err())
        .containsPattern("perplexity 107\\.[2-4]");
    assertThat(Files.size(built)).isLessThan(Files.size(kenlm("trie.bin")));
    assertThat(succeeds("lm", "info", "--verify", built).out())
        .contains("format: Querent", "order: 5", "quantized to 8 bits", "checksum: ok");
    byte[] bytes = Files.readAllBytes(built);
    bytes[bytes.length / 2]++;
    Call damaged = querent("lm", "info", "--verify", Files.write(folder.resolve("bad"), bytes));
    assertEquals(1, damaged.status());
    assertThat(damaged.err()).contains("the checksum is wrong");
  }

  @Test
  void aWarningIsRepeatedWhenTheModelComesFromTheCache() {
    succeeds("lm", "info", form("count-off-by-one.arpa"));
    assertThat(succeeds("lm", "info", form("count-off-by-one.arpa")).err())
        .hasLineCount(1)
        .contains("count-off-by-one.arpa: the header's count of 1-grams is 14");
  }

  @Test
  void readsModelsFromPipesAndCompressedBinaries() throws IOException, InterruptedException {
    Path built = folder.resolve("model.qlm");
    succeeds("lm", "build", form("clean.arpa"), built);
    String expected = succeeds("lm", "score", built, form("queries.txt")).out();
    Path packed = folder.resolve("packed");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(built, out);
    }
    assertEquals(expected, succeeds("lm", "score", packed, form("queries.txt")).out());
    Path pipe = folder.resolve("pipe");
    String mkfifo = TestData.program("mkfifo").toString();
    assertEquals(0, new ProcessBuilder(mkfifo, pipe.toString()).start().waitFor());
    Path out = folder.resolve("out");
    for (Path model : List.of(form("clean.arpa.xz"), built)) {
      assertEquals(expected, piped(model, pipe, "lm", "score", pipe, form("queries.txt")));
      assertThat(piped(model, pipe, "lm", "info", pipe, "--verify"))
          .contains("checksum: ok")
          .doesNotContain("mapped from");
      for (String command : List.of("export", "build")) {
        piped(model, pipe, "lm", command, pipe, out);
        assertEquals(expected, succeeds("lm", "score", out, form("queries.txt")).out());
      }
      piped(model, pipe, "lm", "prune", pipe, out);
      piped(model, pipe, "lm", "mix", pipe, built, "--output", out);
    }
  }

  /** The output of a call, while {@code file} is written to {@code pipe}. */
  private static String piped(Path file, Path pipe, Object... call) throws IOException {
    Process writer = new ProcessBuilder("cp", file.toString(), pipe.toString()).start();
    try {
      return succeeds(call).out();
    } finally {
      writer.destroy();
    }
  }

  @Test
  void aModelWithoutUnknownGivesTheFloorAndExportsNone() throws IOException {
    String arpa = "\\data\\\nngram 1=3\n\n\\1-grams:\n-99\t<s>\n-0.5\t</s>\n-0.25\ta\n\n\\end\\\n";
    Path model = Files.writeString(folder.resolve("model"), arpa);
    Path text = Files.writeString(folder.resolve("text"), "a b\n\n<s> a </s>\n");
    assertThat(succeeds("lm", "score", model, text).out().lines())
        .containsExactly(
            "-100.75\t-0.25 -100 -0.5\t1 1 1", "-0.5\t-0.5\t1", "-0.75\t-0.25 -0.5\t1 1");
    assertThat(succeeds("lm", "info", model).out()).contains("no <unk>, so they score -100");
    succeeds("lm", "export", model, folder.resolve("out"));
    assertEquals(arpa, Files.readString(folder.resolve("out")));
  }

  @Test
  void aWrongCallExitsWithTwo() {
    assertEquals(2, querent("lm", "build", "--memory", "2000", "a", "b").status());
    assertEquals(2, querent("lm", "build", "--quantize", "1", "a", "b").status());
    assertEquals(2, querent("lm", "build", "a", "./a").status());
    assertEquals(2, querent("lm", "score", "-").status());
  }
}
