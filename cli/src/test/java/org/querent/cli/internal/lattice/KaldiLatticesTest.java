package org.querent.cli.internal.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.io.TestData;
import org.querent.io.internal.Inputs;

/** Against what Kaldi's own programs made of the same lattices. */
class KaldiLatticesTest {
  @TempDir Path folder;

  @Test
  void bestPathsAndTheirErrorsAreKaldis() throws IOException {
    Call best = run("lattice", "best", expected("lat.gz"));
    assertThat(best.out().lines()).containsExactlyElementsOf(lines("static.txt"));
    assertThat(querent("wer", TestData.shared("speech/clean/text"), expected("static.txt")).out())
        .startsWith("%WER 31.80 [ 1269 / 3990, ");
  }

  @Test
  void rescoringGivesKaldisWordsCostsAndTimes() throws IOException {
    Path rescored = folder.resolve("rescored.ark");
    Call call =
        rescore("small", "large", "--format", "json", "--lattices", rescored, expected("lat.gz"));
    assertThat(call.status()).isZero();
    assertThat(call.err()).doesNotContain("warning");
    Map<String, String> results =
        call.out()
            .lines()
            .collect(Collectors.toMap(line -> line.split("\"")[3], Function.identity()));
    List<String> differing = new ArrayList<>();
    for (String line : lines("rescored.txt")) {
      String[] idAndText = line.split(" ", 2);
      if (!results.get(idAndText[0]).contains("\"text\":\"" + idAndText[1] + "\"")) {
        differing.add(idAndText[0]);
      }
    }
    // Both LMs give "morland" and "moreland" the same probability there, so the paths tie.
    assertThat(differing).isSubsetOf("19-198-0004");
    for (String line : lines("rescored-costs.tsv")) {
      String[] fields = line.split("\t");
      assertThat(number(results.get(fields[0]), "graph_cost"))
          .isCloseTo(Double.parseDouble(fields[1]), within(0.01));
      assertThat(number(results.get(fields[0]), "cost"))
          .isCloseTo(Double.parseDouble(fields[3]), within(0.06));
    }
    assertThat(times(run("lattice", "best", "--format", "ctm", rescored).out().lines().toList()))
        .isEqualTo(times(lines("rescored.ctm")));
  }

  @Test
  void slfKeepsTheWordStartsOfTheBestPath() throws IOException {
    Path cut = firstLattices();
    Path slf = folder.resolve("all.slf");
    run("lattice", "convert", cut, slf);
    assertThat(starts(querent("lattice", "best", "--format", "ctm", slf)))
        .isNotEmpty()
        .isEqualTo(starts(run("lattice", "best", "--format", "ctm", cut)));
  }

  @Test
  void aWrongSmallLmIsNamedAndACutArchiveStillGivesItsStart() throws IOException {
    Call swapped = rescore("large", "small", firstLattices());
    assertThat(swapped.status()).isEqualTo(1);
    assertThat(swapped.out()).hasLineCount(4);
    assertThat(swapped.err()).contains("cut short", "does not seem to be the LM inside");
  }

  /** Four whole lattices, and a part of the fifth. */
  private Path firstLattices() throws IOException {
    try (InputStream in = Inputs.open(expected("lat.gz"))) {
      return Files.write(folder.resolve("cut.ark"), in.readNBytes(2_500_000));
    }
  }

  private static List<String> starts(Call ctm) {
    return ctm.out().lines().map(line -> line.split(" ")).map(row -> row[2] + row[4]).toList();
  }

  private static Call rescore(String small, String large, Object... more) {
    List<Object> args = new ArrayList<>(List.of("rescore"));
    args.addAll(List.of("--small-lm", TestData.shared("text/" + small + ".arpa.xz")));
    args.addAll(List.of("--lm", TestData.shared("text/" + large + ".arpa.xz")));
    args.addAll(List.of(more));
    return run(args.toArray());
  }

  private static Call run(Object... words) {
    List<Object> args = new ArrayList<>(List.of(words));
    args.addAll(List.of("--model", TestData.shared("kaldi/system"), "--acoustic-scale", 0.0714286));
    return querent(args.toArray());
  }

  private static List<String> times(List<String> ctm) {
    return ctm.stream()
        .map(line -> String.join(" ", List.of(line.split(" ")).subList(0, 4)))
        .toList();
  }

  private static double number(String json, String field) {
    return Double.parseDouble(json.split("\"" + field + "\":")[1].split(",")[0]);
  }

  private static List<String> lines(String name) throws IOException {
    return Files.readAllLines(expected(name)).stream().map(String::strip).toList();
  }

  private static Path expected(String name) {
    return TestData.shared("kaldi/expected/" + name);
  }
}
