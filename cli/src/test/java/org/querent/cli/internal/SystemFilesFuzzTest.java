package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.QuerentException;

/** The small text files around a model, damaged and then used by a whole command. */
@Fuzzing
class SystemFilesFuzzTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "words.txt",
        "frame_subsampling_factor",
        "phones/word_boundary.int",
        "phones/align_lexicon.int"
      })
  void kaldiFolder(String name) throws IOException {
    Path system = ToySystem.write(folder.resolve("system"), "a", "b");
    if (name.contains("align")) {
      Files.delete(system.resolve("phones/word_boundary.int"));
      Files.writeString(system.resolve(name), "0 0 2\n1 1 1\n1 1 1 1\n2 2 2\n");
    }
    Path scores = Files.writeString(folder.resolve("u.mat"), ToySystem.scores(0));
    Path lm = system.resolve("lm.arpa");
    fuzz(
        system.resolve(name),
        "decode",
        "--model=" + system,
        "--small-lm=" + lm,
        "--lm=" + lm,
        "--format=json",
        "--threads=1",
        "--scores",
        scores);
  }

  @Test
  void aHugeWordIdIsRefusedAtOnce() throws IOException {
    Path system = ToySystem.write(folder, "a", "b");
    Files.writeString(system.resolve("words.txt"), "<eps> 0\na 1\nb 2\nc 2000000000\n");
    assertThat(querent("decode", "--model", system, "--scores", "u.mat").err())
        .contains("words.txt: the id 2000000000 of 'c'");
    assertThat(querent("lattice", "best", "--model", system, "lat").err()).contains("limit of");
  }

  @Test
  void transcripts() throws IOException {
    Path kaldi = Files.writeString(folder.resolve("text"), "u a b c\nv\nw d (noise) é\n");
    Path sphinx = Files.writeString(folder.resolve("hyp"), "<s> a b </s> (u -512)\n (v)\nd (w)\n");
    fuzz(kaldi, "wer", kaldi, sphinx);
    fuzz(sphinx, "wer", kaldi, sphinx);
  }

  private static void fuzz(Path file, Object... args) throws IOException {
    int refused =
        Fuzz.of(file)
            .quick(40)
            .run(
                () -> {
                  Call call = querent(args);
                  assertThat(call.err()).doesNotContain("internal error", "out of memory");
                  if (call.status() != 0) {
                    throw new QuerentException(file, call.err());
                  }
                });
    assertThat(refused).isPositive();
  }
}
