package org.querent.cli.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.decoder.Recognizer;
import org.querent.decoder.Transcript;
import org.querent.io.TestData;

/** The Kaldi system in ../shared, compressed as it lies there, against Kaldi's own results. */
class KaldiSystemTest {
  private static final String ID = "19-198-0000";
  private static final String SCALE = "--acoustic-scale=0.0714286";

  @TempDir Path folder;
  private Path system;
  private Path scores;

  @BeforeEach
  void find() {
    system = TestData.shared("kaldi/system");
    scores = TestData.shared("kaldi/tables/loglikes.ark");
  }

  private static List<String> expected(String name) throws IOException {
    return Files.readAllLines(TestData.shared("kaldi/expected/" + name));
  }

  private static String expectedLine(String name) throws IOException {
    return expected(name).stream().filter(l -> l.startsWith(ID)).findFirst().orElseThrow().strip();
  }

  @Test
  void staticSearchOfAudioGivesKaldisWordsAndCosts() throws IOException {
    Recognizer recognizer = Recognizer.builder().model(system).acousticScale(0.0714286).build();
    List<String> words = expected("static.txt");
    List<String> costs = expected("static-costs.tsv");
    for (int i = 5; i < words.size(); i += 30) {
      String[] row = costs.get(i).split("\t");
      Transcript got = recognizer.recognize(TestData.shared("speech/clean/" + row[0] + ".flac"));
      assertThat(row[0] + " " + got.text()).isEqualTo(words.get(i).strip());
      assertThat(got.graphCost()).isCloseTo(Double.parseDouble(row[1]), within(0.05));
      assertThat(got.cost()).isCloseTo(Double.parseDouble(row[3]), within(0.1));
    }
  }

  @Test
  void onePassAndRescoringGiveKaldisWordsFromScoresAndFeatures() throws IOException {
    Path large = TestData.shared("text/large.arpa.xz");
    Path features = TestData.shared("kaldi/tables/mfcc.ark");
    Call onePass = querent("decode", "--model", system, SCALE, "--lm", large, "--scores", scores);
    assertThat(onePass.out().strip()).isEqualTo(expectedLine("one-pass.txt"));
    assertThat(onePass.err()).doesNotContain("warning");

    Path lattices = folder.resolve("lat.gz");
    Call rescored =
        querent(
            "decode",
            "--model=" + system,
            SCALE,
            "--mode=rescore",
            "--small-lm=" + TestData.shared("text/small.arpa.xz"),
            "--lm=" + large,
            "--lattices=" + lattices,
            "--features",
            features);
    assertThat(rescored.out().strip()).isEqualTo(expectedLine("rescored.txt"));
    assertThat(querent("lattice", "best", "--model", system, SCALE, lattices).out())
        .isEqualTo(rescored.out());
  }

  @Test
  void warnsOfASmallLmThatIsNotInTheGraph() {
    Path large = TestData.shared("text/large.arpa.xz");
    for (Path wrong : List.of(large, TestData.shared("kenlm/model.arpa"))) {
      Call call =
          querent(
              "decode", "--model", system, "--small-lm", wrong, "--lm", large, "--scores", scores);
      assertThat(call.err()).contains(wrong + " does not seem to be the LM inside the graph");
    }
  }

  @Test
  void takesTheLayoutOfKaldisRecipesAndNamesWhatDoesNotFit() throws IOException {
    Path graph = Files.createDirectories(folder.resolve("tri3/graph"));
    Files.createSymbolicLink(graph.resolve("HCLG.fst.xz"), system.resolve("HCLG.fst.xz"));
    Path model = Files.copy(system.resolve("final.mdl"), folder.resolve("tri3/final.mdl"));
    List<String> words = Files.readAllLines(system.resolve("words.txt"));
    Files.write(graph.resolve("words.txt"), words);
    for (Path named : List.of(graph, graph.getParent())) {
      assertThat(querent("decode", "--model", named, SCALE, "--scores", scores).out().strip())
          .isEqualTo(expectedLine("static.txt"));
    }

    Files.write(graph.resolve("words.txt"), words.subList(0, 1000));
    assertThat(querent("decode", "--model", graph, "--scores", scores).err())
        .hasLineCount(1)
        .contains("words.txt: no word has the id");

    Files.delete(model);
    Files.copy(TestData.shared("kaldi/chain/transitions.mdl"), model);
    assertThat(querent("decode", "--model", graph, "--scores", scores).err())
        .contains("transition ids; the graph was built for another model");
  }

  @Test
  void eachBadMatrixGetsALineAndTheBatchGoesOn() throws IOException {
    String row = " -50".repeat(1199);
    String text = "none [ ]\nnarrow [ 1 2 ]\nnan [" + row + " nan ]\nshort [" + row + " -50 ]\n";
    Path archive = Files.writeString(folder.resolve("bad.ark"), text);
    Call call = querent("decode", "--model", system, SCALE, "--scores", archive, scores);

    assertThat(call.status()).isEqualTo(1);
    assertThat(call.out().lines()).hasSize(2).endsWith(expectedLine("static.txt"));
    assertThat(call.err().lines())
        .anySatisfy(line -> assertThat(line).contains("none", "frames"))
        .anySatisfy(line -> assertThat(line).contains("narrow", "1200"))
        .anySatisfy(line -> assertThat(line).contains("nan", "NaN"))
        .anySatisfy(line -> assertThat(line).contains("short", "final state"));
  }
}
