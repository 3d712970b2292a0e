package org.querent.cli.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.io.TestData;

/** The scores lean to "AA BB", of which the LM knows only "ab"; "BB" is beyond doubt. */
class CtcCommandsTest {
  private static final String SCORES =
      """
      u [
      -30 -30 0 -30
      0 -30 -30 -30
      -30 -30 0 -0.5
      -30 0 -30 -30
      -30 -30 -30 0
      0 -30 -30 -30
      -30 -30 -30 0 ]
      """;

  @TempDir Path folder;
  private Path tokens;
  private Path lm;
  private Path scores;

  @BeforeEach
  void writeFiles() throws IOException {
    tokens =
        Files.writeString(folder.resolve("vocab.json"), "{\"<pad>\":0, \"|\":1, \"A\":2, \"B\":3}");
    lm =
        Files.writeString(
            folder.resolve("lm.arpa"),
            "\\data\\\nngram 1=3\n\n\\1-grams:\n-99 <s>\n-1 </s>\n-1 ab\n\n\\end\\\n");
    scores = Files.writeString(folder.resolve("scores.ark"), SCORES);
  }

  @Test
  void decodesWithTokensOrFolderAndGreedilyWithoutLm() throws IOException {
    assertThat(querent("decode", "--tokens", tokens, "--lm", lm, "--scores", scores).out())
        .isEqualTo("u ab bb\n");
    Call greedy = querent("decode", "--model", folder, "--scores", scores);
    assertThat(greedy.out()).isEqualTo("u AA BB\n");
    assertThat(greedy.err()).contains("without --lm");
    Files.copy(lm, Files.createDirectory(folder.resolve("language_model")).resolve("3gram.arpa"));
    assertThat(querent("decode", "--model", folder, "--scores", scores).out())
        .isEqualTo("u ab bb\n");
  }

  @Test
  void graphKeepsItsSettingsAndItsLatticesKeepTheSpelling() {
    Path graph = folder.resolve("graph");
    Path lattices = folder.resolve("lat.ark");
    Call built = querent("graph", "--tokens", tokens, "--frame-shift=0.1", "--lm", lm, graph);
    assertThat(built.status()).as(built.err()).isZero();
    Call call =
        querent(
            "decode", "--model", graph, "--format=ctm", "--lattices", lattices, "--scores", scores);
    assertThat(call.out()).contains("u 1 0.000 0.300 ab", "u 1 0.400 0.300 bb");
    assertThat(querent("lattice", "best", "--model", graph, lattices).out()).isEqualTo("u ab bb\n");
    assertThat(querent("decode", "--model", graph, "--blank=1", "--scores", scores).err())
        .contains("has no graph yet");
  }

  @Test
  void graphOfAnLmThatCannotBeListedRemembersIt() throws IOException {
    Path probing = Files.copy(TestData.shared("kenlm/probing.bin"), folder.resolve("lm.bin"));
    Path letters =
        Files.write(
            folder.resolve("tokens.txt"),
            "_|abcdefghijklmnopqrstuvwxyz'".chars().mapToObj(Character::toString).toList());
    String frame = "-30 ".repeat(2) + "0 " + "-30 ".repeat(26);
    Files.writeString(scores, "u [\n" + frame + "]\n");
    Path graph = folder.resolve("graph");
    assertThat(querent("graph", "--tokens", letters, "--lm", probing, graph).status()).isZero();
    Call remembered = querent("decode", "--model", graph, "--format=json", "--scores", scores);
    assertThat(remembered.out())
        .contains("\"text\":\"a\"")
        .isEqualTo(
            querent(
                    "decode",
                    "--tokens",
                    letters,
                    "--lm",
                    probing,
                    "--format=json",
                    "--scores",
                    scores)
                .out());
    Path moved = Files.move(probing, folder.resolve("moved.bin"));
    assertThat(querent("decode", "--model", graph, "--scores", scores).err()).contains("is gone");
    assertThat(querent("decode", "--model", graph, "--lm", moved, "--scores", scores).err())
        .isEmpty();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void benchSweepsAnotherDecoderBesideOurs() throws IOException {
    Files.writeString(folder.resolve("text"), "u ab bb\n");
    Path peers =
        Files.writeString(
            folder.resolve("peers"), "other\t3\tsh\t-c\ttest -f $1 && echo u ab $0\n");
    Call call =
        querent(
            "bench",
            "--tokens",
            tokens,
            "--lm",
            lm,
            "--scores",
            scores,
            "--jobs=sweep",
            "--beams=20",
            "--peers",
            peers,
            "--passes=50",
            "--repeat=1",
            "--work",
            folder.resolve("work"));
    assertThat(call.out())
        .as(call.err())
        .contains("1 utterance, 7 s")
        .containsPattern("Querent, beam 20 +\\| +0.00 ")
        .containsPattern("other, beam 3 +\\| +50.00 ");
    assertThat(folder.resolve("work/report/sweep.svg")).content().contains("Querent");
  }
}
