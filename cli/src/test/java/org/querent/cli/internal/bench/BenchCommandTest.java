package org.querent.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.acoustic.internal.kaldi.KaldiModel;
import org.querent.cli.internal.Call;
import org.querent.io.TestData;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.OpenFstFile;

/** The graph puts out "a" or "b" in each frame and the scores are flat, so the large LM decides. */
class BenchCommandTest {
  @TempDir Path folder;

  @BeforeEach
  void makeSystem() throws IOException {
    Path model =
        Files.copy(TestData.shared("kaldi/chain/transitions.mdl"), folder.resolve("final.mdl"));
    FstBuilder graph = new FstBuilder().ensureStates(2).setStart(0).setFinal(0, 0).setFinal(1, 0);
    for (int state = 0; state < 2; state++) {
      graph.addArc(state, 1, 1, 0, 1 - state);
      graph.addArc(state, 2, 2, 0, 1 - state);
    }
    new OpenFstFile(graph.build()).write(folder.resolve("HCLG.fst"), OpenFstFile.Layout.CONST);
    Files.writeString(folder.resolve("words.txt"), "<eps> 0\na 1\nb 2\n");
    writeLm("small.arpa", "-1 a", "-1 b");
    writeLm("likes-a.arpa", "-0.1 a", "-2 b");
    writeLm("likes-b.arpa", "-2 a", "-0.1 b", "-3 c");
    String frames = ("0 ".repeat(KaldiModel.load(model).pdfCount()) + "\n").repeat(4);
    Files.writeString(
        folder.resolve("scores.ark"), "u1 [\n" + frames + "]\nu2 [\n" + frames + "]\n");
    Files.writeString(folder.resolve("text"), "u1 A A A B\nu2 b b b b\n");
  }

  @Test
  void measuresEachLmWritesEveryFormAndGoesOnFromFinishedRuns() throws Exception {
    Object[] options = {
      "--lm",
      folder.resolve("likes-b.arpa"),
      "--lm",
      folder.resolve("likes-a.arpa"),
      "--jobs=sizes,sweep",
      "--beams=15",
      "--beam=15",
      "--utterances=1",
      "--repeat=1",
      "--resume"
    };
    Call first = bench(options);
    assertThat(first.status()).as(first.err()).isZero();
    assertThat(first.out())
        .containsPattern("Querent, 5 n-grams +\\| 25.00 ")
        .containsPattern("Querent, 6 n-grams +\\| 75.00 ")
        .containsPattern("Querent, beam 15 +\\| 75.00 ");
    assertThat(first.err().lines().filter(line -> line.contains("run 1"))).hasSize(2);
    assertThat(numbers("wer")).containsExactly(25.0, 25.0, 75.0, 75.0, 75.0, 75.0);
    assertThat(numbers("speech_seconds")).containsExactly(0.04, 0.04);
    Path report = folder.resolve("work/report");
    for (String name : List.of("sweep.svg", "sizes-memory.svg", "sizes-time.svg")) {
      Path plot = report.resolve(name);
      var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(plot.toFile());
      assertThat(svg.getElementsByTagName("circle").getLength())
          .isEqualTo(name.startsWith("sweep") ? 1 : 2);
      assertThat(report.resolve("results.html")).content().contains(Files.readString(plot));
    }

    Call again = bench(options);
    assertThat(again.err()).doesNotContain("run 1");
    assertThat(again.out()).isEqualTo(first.out());
  }

  @Test
  void failingConfigurationIsReportedAndTheOthersGoOn() throws IOException {
    Path broken = Files.writeString(folder.resolve("broken.arpa"), "no model\n");
    Call call = bench("--lm", broken, "--jobs=overhead", "--repeat=1");
    assertThat(call.status()).isOne();
    assertThat(call.err()).contains("broken.arpa: not a language model");
    assertThat(call.out()).contains("static, small LM").doesNotContain("one pass, large LM");
  }

  @Test
  void wrongCallsAreRefusedBeforeAnyRun() throws IOException {
    assertRefused(bench("--jobs=fast"), 2, "not 'fast'");
    assertRefused(bench("--beams=8,0"), 2, "above 0");
    assertRefused(bench("--jobs=sizes"), 2, "--lm at least twice");
    assertRefused(bench("--jobs=rescore"), 2, "needs a large LM");
    assertRefused(bench("--lm=absent.arpa"), 1, "absent.arpa: no such file");
    Files.writeString(folder.resolve("text"), "other words\n");
    assertRefused(bench(), 1, "the id of no utterance");
  }

  private static void assertRefused(Call call, int status, String cause) {
    assertThat(call.status()).isEqualTo(status);
    assertThat(call.err()).contains(cause).doesNotContain("first start");
  }

  private Call bench(Object... more) {
    Stream<Object> usual =
        Stream.of(
            "bench",
            "--model",
            folder,
            "--small-lm",
            folder.resolve("small.arpa"),
            "--work",
            folder.resolve("work"),
            "--scores",
            folder.resolve("scores.ark"));
    return Call.querent(Stream.concat(usual, Stream.of(more)).toArray());
  }

  private void writeLm(String name, String... unigrams) throws IOException {
    Files.writeString(
        folder.resolve(name),
        "\\data\\\nngram 1="
            + (3 + unigrams.length)
            + "\n\n\\1-grams:\n-5 <unk>\n-99 <s>\n-1 </s>\n"
            + String.join("\n", unigrams)
            + "\n\n\\end\\\n");
  }

  private List<Double> numbers(String field) throws IOException {
    List<Double> found = new ArrayList<>();
    try (JsonParser json =
        new JsonFactory().createParser(folder.resolve("work/report/results.json").toFile())) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token.isNumeric() && field.equals(json.currentName())) {
          found.add(json.getDoubleValue());
        }
      }
    }
    return found;
  }
}
