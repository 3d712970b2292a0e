package org.querent.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;
import static org.querent.spark.internal.LocalSpark.call;
import static org.querent.spark.internal.LocalSpark.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.cli.internal.ToySystem;
import org.querent.io.TestData;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;

class SparkBatchTest {
  @TempDir Path folder;
  private Path model;
  private Path scores;
  private Path output;

  @BeforeEach
  void writeInputs() throws IOException {
    model = ToySystem.write(folder.resolve("model"), "yes", "né");
    scores = Files.createDirectories(folder.resolve("scores"));
    output = folder.resolve("output");
    for (int i = 0; i < 3; i++) {
      Files.writeString(
          scores.resolve(i + ".ark"),
          "a" + i + ToySystem.scores(i) + "b" + i + ToySystem.scores(9 - i));
    }
  }

  @Test
  void tasksThatFailOnceGiveTheLocalResultsAndLoadTheModelsOnce() throws IOException {
    Path lattices = folder.resolve("lat.gz");
    String local =
        querent(
                call(
                    "decode --scores --format json --model", model, scores, "--lattices", lattices))
            .out();
    LocalSpark.OPENED.clear();
    LocalSpark.FAILED.clear();
    Call decoded =
        spark(
            call(
                "decode --scores --format json --write-lattices --model",
                "flaky:" + model,
                "--output",
                "flaky:" + output,
                "flaky:" + scores));
    assertThat(decoded.err()).contains("wrote 6 utterances");
    assertThat(LocalSpark.FAILED).hasSize(3);
    assertThat(LocalSpark.OPENED).containsOnlyOnce("HCLG.fst");
    assertThat(joined(output.resolve("results"))).hasLineCount(6).isEqualTo(local);
    assertThat(output.resolve("errors")).doesNotExist();
    assertThat(folder).isDirectoryNotContaining("glob:**.partial");

    Path small = model.resolve("lm.arpa");
    Path large =
        Files.writeString(
            folder.resolve("large"), Files.readString(small).replace("0 yes", "-2 yes"));
    Object[] lms = {"--model", model, "--small-lm", small, "--lm", large};
    Path rescored = folder.resolve("rescored");
    String line = "rescore --format json --output " + rescored + " " + output + "/lattices";
    assertThat(spark(call(line, lms)).status()).isZero();
    assertThat(joined(rescored.resolve("results")))
        .isNotEqualTo(local)
        .isEqualTo(querent(call("rescore --format json " + lattices, lms)).out());
  }

  @Test
  void anUtteranceThatFailsIsARowUnderTheNamesThatTheUserKnows() throws IOException {
    Files.writeString(scores.resolve("narrow"), "[\n0 0 ]\n");
    Path script =
        Files.writeString(
            folder.resolve("scores.scp"),
            "one flaky:%1$s/0.ark:3\ngone flaky:%1$s/gone\nnarrow %1$s/narrow\ntwo %1$s/1.ark:3[0:3]\n"
                .formatted(scores));
    String line = "decode --scores --partitions 4 --write-lattices --model";
    Call call = spark(call(line, model, "--output", output, script));
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("wrote 2 utterances", "2 failed");
    assertThat(joined(output.resolve("results"))).matches("one yes né( \\S+){4}\ntwo yes né\n");
    assertThat(joined(output.resolve("errors")))
        .hasLineCount(2)
        .startsWith("gone\t" + script + ": gone: flaky:" + scores + "/gone: no such file")
        .contains("narrow\t" + script + ": narrow: ");
  }

  @Test
  void aFileOfAScriptThatCannotBeFetchedAtOnceIsTriedAgain() throws IOException {
    Path archive = Files.copy(scores.resolve("1.ark"), folder.resolve(LocalSpark.SHAKY));
    Path script = Files.writeString(folder.resolve("a.scp"), "two flaky:" + archive + ":3[0:3]\n");
    Call call = spark(call("decode --scores --model", model, "--output", output, script));
    assertThat(call.status()).as(call.err()).isZero();
    assertThat(joined(output.resolve("results"))).isEqualTo("two yes né\n");
  }

  @Test
  void aDataFolderIsCutBetweenSpeakers() throws IOException {
    Path system = Files.createDirectories(folder.resolve("system/conf")).getParent();
    Path shared = TestData.shared("kaldi/system");
    for (Path file : AtomicOutput.list(shared)) {
      String name = file.getFileName().toString();
      if (!Files.isDirectory(file) && !name.matches("(HCLG|G)\\.fst.*")) {
        try (var in = Inputs.open(file)) {
          Files.copy(in, system.resolve(name.replace(".xz", "")));
        }
      }
    }
    Files.copy(shared.resolve("conf/mfcc.conf"), system.resolve("conf/mfcc.conf"));
    Files.writeString(system.resolve("HCLG.fst"), ToySystem.GRAPH);
    Path data = Files.createDirectories(folder.resolve("data"));
    Path audio = TestData.root().resolve("samples/window.wav");
    Files.writeString(data.resolve("wav.scp"), "r " + audio + "\nunused none.wav\n");
    Files.writeString(data.resolve("segments"), "a r 0 0.5\nb r 0.3 1\nc r 0.6 1.4\nd r 1 1.5\n");
    String alone = querent(call("decode --format json --model", system, data)).out();
    Files.writeString(data.resolve("utt2spk"), "a s\nb t\nc s\nd u\n");
    String local = querent(call("decode --format json --model", system, data)).out();

    spark(call("decode --format json --partitions 4 --model", system, "--output", output, data));
    assertThat(AtomicOutput.list(output.resolve("results"))).hasSize(2);
    assertThat(joined(output.resolve("results")))
        .hasLineCount(4)
        .isEqualTo(local)
        .isNotEqualTo(alone);
  }

  @Test
  void aFaultOfTheCallOrTheModelEndsTheJobWithOneLine() throws IOException {
    Object[] rest = {"--model", "flaky:" + model, "--output", output, scores};
    Call wrong = spark(call("decode --scores --beam 0", rest));
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).hasLineCount(1).contains("--beam takes a number above 0");
    Files.writeString(model.resolve("final.mdl"), "nonsense");
    Call broken = spark(call("decode --scores", rest));
    assertThat(broken.status()).isEqualTo(1);
    assertThat(broken.err()).hasLineCount(1).contains("flaky:" + model + "/final.mdl");
    assertThat(output).doesNotExist();
  }

  private static String joined(Path parts) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Path part : AtomicOutput.list(parts)) {
      text.append(Files.readString(part));
    }
    return text.toString();
  }
}
