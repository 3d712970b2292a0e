package org.querent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.querent.cli.internal.Call.querent;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.io.TestData;
import org.querent.lm.LanguageModels;

class LmTrainingTest {
  @TempDir Path folder;

  @Test
  void aTrainedModelHasKenLmsPerplexity() {
    Path text = TestData.shared("kenlm/train.txt");
    Call call = querent("lm", "train", text, "--order", 5, "--output", file("m.qlm"));
    assertEquals("wrote 77111 n-grams (3404 + 13970 + 19804 + 20371 + 19562)\n", call.err());
    assertThat(querent("lm", "score", file("m.qlm"), TestData.shared("kenlm/queries.txt")).err())
        .contains("107.33");
  }

  @Test
  void countsStandardInputWithinTheLimits() throws IOException {
    InputStream original = System.in;
    System.setIn(new ByteArrayInputStream("a b\na c\na b\n".getBytes(UTF_8)));
    try {
      run("lm count - --order 2 --max-words 1 --unk --prune 0,2 --output @counts");
    } finally {
      System.setIn(original);
    }
    assertThat(Files.readAllLines(file("counts")))
        .containsExactlyInAnyOrder(
            "<s>\t3", "</s>\t3", "<unk>\t3", "a\t3", "<s> a\t3", "a <unk>\t3", "<unk> </s>\t3");
  }

  @Test
  void adaptsToCountsAndPrintsAWeightThatGivesTheSameModel() throws IOException {
    Files.writeString(file("small"), "a b c\nc b a\n");
    Files.writeString(file("large"), "a c b\na c a\n".repeat(20));
    Files.writeString(file("dev"), "a c b\na b c\n");
    run("lm train @small --order 3 --smoothing absolute --output @small.qlm");
    run("lm count @large --order 3 --output @counts.gz");
    String adapt = "lm adapt @small.qlm @counts.gz --method linear ";
    String note = run(adapt + "--tune @dev --output @tuned.qlm").err();
    assertThat(note).startsWith("with --weight ").doesNotContain("do not help");
    run(adapt + "--weight " + note.split("[ ,]")[2] + " --output @fixed.qlm");
    assertEquals(-1, Files.mismatch(file("tuned.qlm"), file("fixed.qlm")));
    run("lm train --counts @counts.gz --order 2 --output @large.qlm");
    assertEquals(2, LanguageModels.open(file("large.qlm")).order());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          train @t --output @m                           | 2 | --order is needed
          train @t --order 3                             | 2 | --output is needed
          train @t --order 3 --output @t                 | 2 | would replace
          train @t --order 3 --output @                  | 1 | is a folder
          train - - --order 3 --output @m                | 2 | only one input
          train @t --order 3 --output @m --prune 0,2,1   | 2 | must not fall
          train @t --order 2 --output @m --prune 0,1,1   | 2 | more cut-offs than the order
          train @t --order 3 --output @m --prune 1e-7    | 2 | takes whole numbers
          train @t --order 3 --output @m --prune 9       | 1 | first cut-off
          train @t --order 3 --output @m --memory 1K     | 2 | at least 1M
          train @t --order 3 --output @m --temp @none    | 1 | cannot sort in this folder
          train @t @none --order 3 --output @m           | 1 | none: no such file
          count @t --order 3 --output @m.qlm             | 2 | counts are text
          adapt @t @t --output @m                        | 2 | either --tune or --weight
          adapt @t @t --output @m --method linear --weight 1 | 2 | below 1
          """)
  void aWrongCallIsNamedAndWritesNothing(String line, int status, String message)
      throws IOException {
    Files.writeString(file("t"), "a b c\n");
    Call call = call("lm " + line);
    assertEquals(status, call.status(), call.err());
    assertThat(call.err()).contains(message);
    assertThat(folder.toFile().list()).containsExactly("t");
  }

  private Call run(String line) {
    Call call = call(line);
    assertEquals(0, call.status(), call.err());
    return call;
  }

  /** A word that starts with @ names a file of the folder. */
  private Call call(String line) {
    return querent(
        Arrays.stream(line.split(" "))
            .map(word -> word.startsWith("@") ? file(word.substring(1)) : word)
            .toArray());
  }

  private Path file(String name) {
    return folder.resolve(name);
  }
}
