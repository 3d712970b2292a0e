package org.querent.cli.internal.nbest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.cli.internal.Call;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.Dispatcher;
import org.querent.decoder.internal.results.RankedList;
import org.querent.decoder.internal.results.TranscriptFile;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;

class NbestCommandsTest {
  /** The LM prefers "a cat" by 2 x ln 10, so it wins from an LM scale of 0.22 on. */
  private static final String MOSES =
      """
      0 ||| a hat ||| LM0= -3 TM0= -1 2 ||| -4 ||| 0-0 1-1
      0 ||| A Cat ||| LM0= -3 TM0= -2 2 ||| -5
      1 |||  ||| F0= -1 ||| -1.5e1
      1 ||| <s> hat [noise] </s> ||| -1
      """;

  private static final String JSON =
      """
      {"id":"u","text":"hat","nbest":[{"text":"hat","cost":3,"graph_cost":1,"acoustic_cost":20,\
      "words":[{"word":"hat","start":0.5,"end":1,"confidence":null}]},{"text":"cat","cost":4,\
      "graph_cost":1,"acoustic_cost":30,"words":[{"word":"cat","start":0.25,"end":1}]}]}
      {"id":7,"other":{"text":[1]},"text":"a dog","score":-2}
      """;

  private static final String KALDI = "u-1-1 1 3\nv-1\nu-1-2 1 2\n";

  @TempDir Path folder;
  private Path lm;

  @BeforeEach
  void writeModel() throws IOException {
    lm = model("large", -1, -3);
  }

  @Test
  void mosesListsAreRankedByTheirTotalAndTheLm() throws IOException {
    Path lists = file("lists", MOSES);
    assertThat(rescore(lists).out()).isEqualTo("0 A Cat\n1 <s> hat [noise] </s>\n");
    assertThat(rescore(lists, "--lm-scale", 0.2, "--word-penalty", 4, "--nbest", 5).out())
        .isEqualTo("0-1 a hat\n0-2 A Cat\n1-1\n1-2 <s> hat [noise] </s>\n");
    // 5 + 3 ln 10, and 1 + 4 ln 10.
    assertThat(rescore(lists, "--lm-scale", 1, "--format", "json").out())
        .contains("\"cost\":11.9078,", "\"cost\":10.2103,");
  }

  @Test
  void jsonListsKeepTheirTimesAndTakeAnotherAcousticScale() throws IOException {
    Path lists = file("lists", JSON);
    // A word that the closed vocabulary lacks has a log10 probability of -7: 2 + 9 ln 10 / 2.
    assertThat(rescore(lists, "--format", "json").out()).contains("\"a dog\",\"cost\":12.3616");
    Path timed = file("timed", JSON.lines().findFirst().orElseThrow());
    assertThat(rescore(timed, "--format", "ctm").out()).isEqualTo("u 1 0.250 0.750 cat\n");
    assertThat(rescore(timed, "--acoustic-scale", 1).out()).isEqualTo("u hat\n");
    assertThat(rescore(lists, "--acoustic-scale", 1).err()).contains("7: the list has no acoustic");
    assertThat(rescore(lists, "--format", "srt").err()).contains("'7' has no word times");
  }

  @Test
  void kaldiListsTakeWordIdsAndTablesOfCosts() throws IOException {
    Path lists = file("lists", KALDI);
    List<Object> tables =
        new ArrayList<>(
            List.of(
                "--words", file("words", "<eps> 0\na 1\ncat 2\nhat 3\n"),
                "--graph-costs", file("graph", "u-1-1 1\nu-1-2 2\nv-1 0\n"),
                "--acoustic-costs", file("acoustic", "u-1-1 10\nu-1-2 20\nv-1 0\n")));
    assertThat(rescore(lists, tables.toArray()).out()).isEqualTo("u-1 a cat\nv\n");
    tables.addAll(List.of("--acoustic-scale", 0.2));
    assertThat(rescore(lists, tables.toArray()).out()).isEqualTo("u-1 a hat\nv\n");
    assertThat(rescore(lists).err()).contains("the LM alone ranks", "give --words");
  }

  @Test
  void theWholeListOfALatticeGivesWhatRescoringTheLatticeGives() throws IOException {
    Path lattice =
        file(
            "u.slf",
            """
            VERSION=1.0
            N=3 L=4
            I=0 t=0
            I=1 t=1
            I=2 t=2
            J=0 S=0 E=1 W=hat a=-20 l=-3
            J=1 S=0 E=1 W=cat a=-25 l=-5
            J=2 S=1 E=2 W=a a=-30 l=-2
            J=3 S=1 E=2 W=hat a=-10 l=-3
            """);
    Path small = model("small", -2, -1.5);
    Path lists = file("lists", querent("lattice", "nbest", "--format", "json", lattice).out());
    String costs = "(?<=\"cost\":\\d\\.\\d{3})\\d|,\"graph_cost[^]]*]";
    Call direct =
        querent(
            "rescore", "--small-lm", small, "--lm", lm, "--nbest", 4, "--format", "json", lattice);
    Call listed = rescore(lists, "--small-lm", small, "--nbest", 4, "--format", "json");
    assertThat(listed.out()).startsWith("{\"id\":\"u\",\"text\":\"cat a\"");
    assertThat(listed.out().replaceAll(costs, "")).isEqualTo(direct.out().replaceAll(costs, ""));
  }

  @Test
  void theTunedWeightsGiveTheTunedErrors() throws IOException {
    Path lists = file("lists", MOSES.replace("-1.5e1", "-2.5"));
    Path reference = file("text", "0 A Cat\n1 <s> hat [noise] </s>\n");
    Call tuned = querent("tune", "--lm", lm, "--nbest-in", lists, reference);
    List<String> lines = tuned.out().lines().toList();
    assertThat(lines.get(0)).startsWith("%WER 0.00 [ 0 / 6");
    assertThat(rescore(lists, (Object[]) lines.get(1).split(" ")).out())
        .isEqualTo(Files.readString(reference))
        .isNotEqualTo(rescore(lists).out());

    Path timed = file("timed", JSON.lines().findFirst().orElseThrow());
    Path hat = file("hat", "u hat\n");
    assertThat(querent("tune", "--lm", lm, "--lm-scales", 1, "--nbest-in", timed, hat).out())
        .contains("%WER 0.00", "--acoustic-scale 0.5 --lm-scale 1 --word-penalty 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "0 ||| a ||| F0= 1;line 1: the total score must be a finite number, not 'F0= 1'",
        "0 ||| a ||| -1,5;not '-1,5'",
        "0 ||| a ||| 1~1 ||| a ||| 1~0 ||| a ||| 1;line 3: the lines of '0' are not together",
        "u a cat;line 1: an n-best list has lines of",
        "u-1 a~u-1 cat;line 2: 'u-1' is there twice",
        "{\"id\":\"u\",\"text\":\"a\"};needs \"cost\"",
        "{~\"id\":\"u\"};one whole object on each line",
        "~;the file is empty"
      })
  void aFaultIsNamed(String text, String message) throws IOException {
    Call call = rescore(file("lists", text.replace('~', '\n')));
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains(message);
  }

  @Test
  void optionsOfTheOtherKindOfInputAreRefused() throws IOException {
    assertThat(rescore(file("lists", MOSES), "--mbr").err()).contains("--mbr is for lattices");
    assertThat(querent("tune", "--lm", lm, "text", "lat.gz").err()).contains("needs --nbest-in");
  }

  @Fuzzing
  @ParameterizedTest
  @ValueSource(strings = {MOSES, JSON, KALDI})
  void damagedLists(String text) throws IOException {
    Path lists = file("lists", text);
    KaldiLists kaldi = new KaldiLists(null, null, file("words", "<eps> 0\na 1\ncat 2\nhat 3\n"));
    assertThat(Fuzz.of(lists).run(() -> rank(lists, kaldi))).isPositive();
  }

  @Test
  @Fuzzing
  void damagedCosts() throws IOException {
    Path lists = file("lists", KALDI);
    Path costs = file("costs", "u-1-1 1.5\nu-1-2 -2e3\nv-1 0\n");
    assertThat(Fuzz.of(costs).run(() -> rank(lists, new KaldiLists(costs, costs, null))))
        .isPositive();
  }

  @Fuzzing
  @ParameterizedTest
  @ValueSource(strings = {"u a cat\nv\nw é (x)\n", "<s> a cat </s> (u -12)\n(v)\nhat (w)\n"})
  void damagedTranscripts(String text) throws IOException {
    Path file = file("text", text);
    assertThat(Fuzz.of(file).run(() -> TranscriptFile.read(file.toString()))).isPositive();
  }

  private static void rank(Path lists, KaldiLists kaldi) {
    NbestReader.read(
        lists,
        kaldi,
        Progress.NONE,
        list -> {
          RankedList ranked = new RankedList(list.entries(), new double[list.entries().size()]);
          assertThat(ranked.rerank(new RankedList.Weights(1, 1, 0.5), 3).cost()).isFinite();
        });
  }

  private Call rescore(Path lists, Object... options) {
    List<Object> args = new ArrayList<>(List.of("rescore", "--lm", lm, "--nbest-in", lists));
    args.addAll(List.of(options));
    return querent(args.toArray());
  }

  private Path model(String name, double cat, double hat) throws IOException {
    String words = "-99 <s>\n-1 </s>\n-1 a\n" + cat + " cat\n" + hat + " hat\n";
    return file(name, "\\data\\\nngram 1=5\n\n\\1-grams:\n" + words + "\n\\end\\\n");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aReaderThatHasGoneEndsTheRunWithoutAMessage() throws IOException {
    String many = "{\"id\":\"u\",\"text\":\"a cat\",\"cost\":1}\n".repeat(10_000);
    String[] call = {"rescore", "--lm=" + lm, "--nbest-in=" + file("many", many)};
    var err = new ByteArrayOutputStream();
    Pipe pipe = Pipe.open();
    pipe.source().close();
    try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
      assertThat(Dispatcher.run(call, new Console(out, err, false))).isEqualTo(141);
    }
    assertThat(err.toString(UTF_8)).doesNotContain("standard output");
  }
}
