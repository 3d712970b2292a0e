package org.querent.cli.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;
import static org.querent.cli.internal.ToySystem.GRAPH;
import static org.querent.cli.internal.ToySystem.MODEL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.io.TestData;

/** A user's slips and folder layouts, on a hand-made chain system of two one-phone words. */
class TinySystemTest {
  private static final String ROWS = "0 -9 -9 -9\n-9 0 -9 -9\n-9 -9 0 -9\n";
  private static final String LINE = "u a b\n";

  @TempDir Path folder;
  private Path system;
  private Path scores;

  @BeforeEach
  void writeSystem() throws IOException {
    system = folder.resolve("my system");
    file("my system/final.mdl", MODEL);
    graph("my system");
    scores = file("scores.txt", "u [\n" + ROWS + "]\n");
  }

  private Path file(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private void graph(String name) throws IOException {
    file(name + "/HCLG.fst", GRAPH);
    file(name + "/words.txt", "<eps> 0\na 1\nb 2\n");
    file(name + "/phones/word_boundary.int", "1 singleton\n2 singleton\n");
  }

  private Call decode(Object... more) {
    return querent(
        Stream.concat(Stream.<Object>of("decode", "--model", system, "--scores"), Stream.of(more))
            .toArray());
  }

  @Test
  void findsTheGraphAndModelOfUsualLayouts() throws IOException {
    file("tri/final.mdl", MODEL);
    graph("tri/graph_tgsmall");
    file("packed/am/final.mdl", MODEL);
    graph("packed/graph");
    for (String name : List.of("packed", "packed/graph", "tri")) {
      system = folder.resolve(name);
      assertThat(decode(scores).out()).isEqualTo(LINE);
    }
    graph("tri/graph_tgpr");
    assertThat(decode(scores).err()).contains("several graphs", "graph_tgpr", "graph_tgsmall");
  }

  @Test
  void aChainModelWithoutItsFrameRateIsPointedOut() throws IOException {
    assertThat(decode("--format=ctm", scores).err())
        .contains("frame_subsampling_factor is missing");
    file("my system/frame_subsampling_factor", "3\n");
    Call call = decode("--format=ctm", scores);
    assertThat(call.out()).startsWith("u 1 0.000 0.060 a");
    assertThat(call.err()).isEmpty();
  }

  @Test
  void aWordListThatCoversTheGraphButIsAnothersIsDoubted() throws IOException {
    file("my system/words.txt", "<eps> 0\na 1\nb 2\nc 3\n#0 4\n<s> 5\n</s> 6\n");
    assertThat(decode(scores).err()).doesNotContain("warning");
    file("my system/words.txt", "<eps> 0\na 1\n#0 2\n<s> 3\n</s> 4\n");
    assertThat(decode(scores).err()).contains("seems to be another graph's", "#0");
    Files.write(
        system.resolve("words.txt"),
        IntStream.range(0, 40).mapToObj(id -> (id == 0 ? "<eps>" : "w" + id) + " " + id).toList());
    assertThat(decode(scores).err()).contains("seems to be another graph's", "lists 37 more");
  }

  @Test
  void anEmptySegmentsFileIsNoSuccess() throws IOException {
    file("data/wav.scp", "r r.wav\n");
    Call call = querent("decode", "--model", system, file("data/segments", "").getParent());
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("segments: the file is empty");
  }

  @Test
  void aFailedRunKeepsOldLattices() throws IOException {
    Path old = file("lat", "kept");
    assertThat(decode("--lattices", old, folder.resolve("absent")).status()).isEqualTo(1);
    assertThat(old).hasContent("kept");
  }

  @Test
  void aForgottenOutputNameCostsNoInput() throws IOException {
    Path sample = TestData.root().resolve("samples/window.wav");
    for (Path input : List.of(scores, Files.copy(sample, folder.resolve("copy.wav")))) {
      byte[] before = Files.readAllBytes(input);
      assertThat(decode("--lattices", input, scores).status()).isEqualTo(2);
      assertThat(input).hasBinaryContent(before);
    }
    Path first = folder.resolve("lat.1.gz");
    Path second = folder.resolve("lat.2.gz");
    for (Path job : List.of(first, first, second)) {
      assertThat(decode("--lattices", job, scores).status()).isZero();
    }
    assertThat(querent("rescore", "--lattices", first, second).err()).contains("like an input");
    assertThat(querent("lattice", "convert", first, second).err()).contains("like an input");
  }

  @Test
  void aRepeatedIdIsNamedAndLosesNoLattice() {
    Path slf = folder.resolve("slf");
    Call call = decode("--lattices", slf + "/", scores, scores);
    assertThat(call.out()).isEqualTo(LINE + LINE);
    assertThat(call.err()).contains("an earlier input has the id 'u' too");
    assertThat(querent("lattice", "best", slf).out()).isEqualTo(LINE + LINE);
  }

  @Test
  void anOptionWithoutEffectIsPointedOut() throws IOException {
    Path lm = file("lm.arpa", GraphCommandTest.arpa("a", "b"));
    assertThat(decode("--mode=static", "--lm", lm, scores).err()).contains("--lm is not used");
    assertThat(decode("--small-lm", lm, scores).err()).contains("--small-lm is not used");
    assertThat(decode("--small-lm", lm, "--lm", lm, scores).err()).doesNotContain("warning");
    assertThat(decode("--words", lm, scores).err()).contains("--words is for --lm");
    assertThat(decode("--lattice-format=slf", scores).err()).contains("needs --lattices");
  }

  @Test
  void aFaultThatFailsEachInputIsShownOnce() throws IOException {
    decode("--lattices", folder.resolve("lat"), scores, scores);
    assertThat(querent("decode", "--model", system, "--features", scores, scores).err())
        .hasLineCount(1)
        .contains("no GMMs");
    Path lm = file("lm.arpa", GraphCommandTest.arpa("a", "b"));
    assertThat(querent("rescore", "--small-lm", lm, "--lm", lm, folder.resolve("lat")).err())
        .containsOnlyOnce("--words is needed");
  }

  @Test
  void textMatricesAreNotTakenForScriptsOrAudio() throws IOException {
    assertThat(decode(file("u.mat", " [ " + ROWS + "]\n")).out()).isEqualTo(LINE);
    assertThat(decode(file("bare.txt", ROWS)).err()).hasLineCount(1).contains("needs [");
    assertThat(querent("decode", "--model", system, scores).err()).contains("add --features or");
  }

  @Test
  void tuningOnAPlateauPrefersNoExtreme() throws IOException {
    Path lattices = file("lat.txt", "u\n0 1 1 1,1,2\n1\n\n");
    Call call = querent("tune", "--model", system, file("text", "u a\n"), lattices);
    assertThat(call.out()).endsWith("--acoustic-scale 0.111111 --word-penalty 0\n");
    assertThat(call.err()).isEmpty();
  }

  @Test
  void werReadsIdsAtEitherEndOfALine() throws IOException {
    Path sphinx = file("ref", "<s> a b </s> (u)\n<s> a </s> (v)\n");
    for (String text : List.of("a b (u -512)\n (v -7)\n", "(v)\na b (u)\n", "u a b\nv\n")) {
      assertThat(querent("wer", sphinx, file("hyp", text)).out())
          .startsWith("%WER 33.33 [ 1 / 3, 0 ins, 1 del, 0 sub ]\n");
    }
    Path noises = file("noises", "u a (noise)\nv b (noise)\n");
    assertThat(querent("wer", noises, noises).out()).startsWith("%WER 0.00 [ 0 / 4,");
    assertThat(querent("wer", sphinx, file("ids", "u 1 2\nv 1\n")).err()).contains("word ids");
    assertThat(querent("wer", sphinx, file("none", "")).err()).contains("no hypothesis to score");
  }
}
