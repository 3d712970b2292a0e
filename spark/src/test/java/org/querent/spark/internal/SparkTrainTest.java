package org.querent.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.cli.internal.Call.querent;
import static org.querent.spark.internal.LocalSpark.call;
import static org.querent.spark.internal.LocalSpark.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.cli.internal.Call;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.LineReader;

class SparkTrainTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--order 5",
        "--order 1",
        "--order 4 --prune 1,1,2 --max-words 150",
        "--order 3 --smoothing absolute --prune 0,0,1 --max-words 150 --unk",
        "--order 2 --smoothing stupid",
        "--order 4 --smoothing stupid --prune 0,0,9999"
      })
  void theModelIsThatOfTheLocalTrainer(String options) throws IOException {
    Path text = Files.writeString(folder.resolve("text"), text(1));
    Path local = folder.resolve("local.arpa");
    Path spread = folder.resolve("spread.arpa");
    assertThat(querent(call("lm train " + options, text, "--output", local)).status()).isZero();
    Call call = spark(call("train --partitions 3 " + options, text, "--output", spread));
    assertThat(call.status()).as(call.err()).isZero();
    assertSame(spread, local);
  }

  @Test
  void anyTextOnAnotherFileSystemGivesTheSameAlthoughTasksFail() throws IOException {
    Path texts = Files.createDirectories(folder.resolve("texts/deeper"));
    Path xz = texts.resolveSibling("a.xz");
    AtomicOutput.stream(xz, out -> out.write(text(2).getBytes(UTF_8)));
    Path wide = Files.writeString(texts.resolve("b"), text(3), UTF_16);
    Path windows = Files.writeString(texts.resolve("c"), "\uFEFF" + text(4).replace("\n", "\r\n"));
    Path words = Files.writeString(folder.resolve("words"), text(5).substring(0, 3000));
    Path local = folder.resolve("local.arpa");
    Path spread = folder.resolve("spread.arpa.gz");
    querent("lm", "train", "--order", 3, "--vocab", words, "--output", local, xz, wide, windows);

    LocalSpark.FAILED.clear();
    Call call =
        spark(
            call(
                "train --order 3 --partitions 4 --vocab",
                "flaky:" + words,
                "--output",
                "flaky:" + spread,
                "flaky:" + folder + "/te?ts"));
    assertThat(call.status()).as(call.err()).isZero();
    assertThat(LocalSpark.FAILED).hasSize(4);
    assertSame(spread, local);
    assertThat(querent("lm", "info", spread).status()).isZero();
  }

  @Test
  void badInputGetsOneLineAndLeavesNothing() throws IOException {
    Path model = folder.resolve("model.arpa");
    Path text = Files.write(folder.resolve("text"), new byte[] {'a', '\n', 'b', (byte) 0xe9, '\n'});
    Object[] args = call("train --order 2 --partitions 1 --output", model, text);
    assertThat(spark(args).err()).contains("querent: " + text + ": line 2: this is not UTF-8");
    Files.writeString(text, "\n");
    assertThat(spark(args).err()).contains("there are no words to train on");
    Files.delete(text);
    assertThat(spark(args).err()).contains(text + ": no such file");
    assertThat(folder).isEmptyDirectory();
    Files.writeString(model, "kept");
    assertThat(spark(args).err()).contains("the output exists");
    assertThat(model).hasContent("kept");
  }

  /** Words follow Zipf's law, and there are enough for ids of two bytes. */
  private static String text(long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("<s> w1 </s> <s> <unk> w2 </s>\n");
    for (int word = 0; word < 6000; word++) {
      text.append(random.nextInt(50) == 0 ? 'é' : 'w');
      text.append((int) Math.pow(400, Math.pow(random.nextDouble(), 2)));
      text.append(random.nextInt(7) == 0 ? '\n' : ' ');
    }
    return text.toString();
  }

  private static void assertSame(Path found, Path expected) {
    Map<String, double[]> ours = lines(found);
    Map<String, double[]> theirs = lines(expected);
    assertThat(ours.keySet()).hasSizeGreaterThan(150).isEqualTo(theirs.keySet());
    ours.forEach(
        (key, values) -> assertThat(values).as(key).containsExactly(theirs.get(key), within(1e-6)));
  }

  /** The numbers of each n-gram, and the lines of the frame without any. */
  private static Map<String, double[]> lines(Path arpa) {
    Map<String, double[]> lines = new HashMap<>();
    try (LineReader reader = LineReader.open(arpa)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        String[] fields = (line + "\t0").split("\t");
        if (fields.length == 2) {
          lines.put("frame " + line, new double[] {0});
        } else {
          double[] values = {Double.parseDouble(fields[0]), Double.parseDouble(fields[2])};
          assertThat(lines.put(fields[1], values)).as(line).isNull();
        }
      }
    }
    return lines;
  }
}
