package org.querent.cli.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.decoder.Mode;
import org.querent.decoder.Recognizer;
import org.querent.decoder.Transcript;
import org.querent.io.TestData;
import org.querent.lm.LanguageModels;

/** Hot words, added words, grammars and alignment, on the sample and a graph without "window". */
class UserWordsTest {
  private static final Path SAMPLE = TestData.root().resolve("samples/window.wav");
  private static final String WORDS = "she opened a small window near her desk";
  private static final double LN_10 = Math.log(10);

  @TempDir static Path folder;
  private static Path graph;
  private static Path lm;

  @BeforeAll
  static void buildGraph() throws IOException {
    String[] words = "she opened a small widow near her desk".split(" ");
    lm = file("lm.arpa", GraphCommandTest.arpa(words));
    graph = folder.resolve("graph");
    assertThat(querent("graph", "--lm", lm, graph).status()).isZero();
  }

  @Test
  void anAddedWordHasTheCostAndTimesThatAGraphWithItGives() throws IOException {
    Path whole = folder.resolve("whole");
    Path wholeLm = file("whole.arpa", GraphCommandTest.arpa((WORDS + " widow").split(" ")));
    querent("graph", "--lm", wholeLm, whole);
    Transcript expected = Recognizer.builder().model(whole).beam(30).build().recognize(SAMPLE);
    assertThat(expected.text()).isEqualTo(WORDS);

    Recognizer added =
        Recognizer.builder().model(graph).beam(30).addWords(file("new", "WINDOW\r\n")).build();
    Transcript found = added.withLanguageModel(LanguageModels.open(wholeLm)).recognize(SAMPLE);
    assertThat(found.words()).isEqualTo(expected.words());
    assertThat(found.cost()).isCloseTo(expected.cost(), within(0.01));
    // Where the LM lacks the word, it has a log10 probability of -5, and the others have -1.
    for (Recognizer other : List.of(added, added.withLanguageModel(LanguageModels.open(lm)))) {
      assertThat(other.withHotwords(Map.of("window", 4 * LN_10)).recognize(SAMPLE).cost())
          .isCloseTo(expected.cost(), within(0.01));
    }
  }

  @Test
  void aGivenPronunciationMayHaveAnySpelling() throws IOException {
    Path words = file("given", "fenêtre W IH1 N D OW0\n");
    Path hot = file("hot", "small Fenêtre: 6\n");
    Call call =
        querent(
            "decode",
            "--model",
            graph,
            "--add-words",
            words,
            "--hotwords",
            hot,
            "--format",
            "ctm",
            SAMPLE);
    assertThat(call.err()).isEmpty();
    assertThat(call.out()).containsPattern("window 1 1\\.0\\d0 0\\.3\\d0 fenêtre ");
    assertThat(
            querent("decode", "--model", graph, "--add-words", file("bad", "r2d2"), SAMPLE).err())
        .contains("no pronunciation can be found for r2d2")
        .hasLineCount(1);
  }

  @Test
  void onlyAWholePhraseGainsItsBoostInEveryMode() {
    for (Mode mode : Mode.values()) {
      Recognizer plain = Recognizer.builder().model(graph).languageModel(lm).mode(mode).build();
      double cost = plain.recognize(SAMPLE).cost();
      Map<String, Double> phrases =
          Map.of("She opened", 1.0, "opened a small", 0.5, "near her she", 1.0, "desk a", 1.0);
      assertThat(plain.withHotwords(phrases).recognize(SAMPLE).cost())
          .isCloseTo(cost - 2 * 1.0 - 3 * 0.5, within(0.01));
      assertThat(plain.recognize(SAMPLE).cost()).isEqualTo(cost);
    }
  }

  @Test
  void theSecondPathOfARareHotWordChangesNoCost() throws IOException {
    String arpa =
        GraphCommandTest.arpa(WORDS.split(" "))
            .replace("-1 window", "-6 window -0.5")
            .replace("-1 small", "-1 small -0.3")
            .replace("\n\n\\1-grams", "\nngram 2=2\n\n\\1-grams")
            .replace("\\end", "\\2-grams:\n-0.2 window desk\n-0.2 small desk\n\n\\end");
    Path rare = folder.resolve("rare");
    assertThat(querent("graph", "--lm", file("rare.arpa", arpa), rare).status()).isZero();
    Recognizer plain = Recognizer.builder().model(rare).beam(40).nbest(5).build();
    Transcript before = plain.recognize(SAMPLE);
    Transcript after = plain.withHotwords(Map.of("window", 3)).recognize(SAMPLE);
    assertThat(before.text()).isEqualTo(WORDS);
    assertThat(after.words()).isEqualTo(before.words());
    assertThat(after.cost()).isCloseTo(before.cost() - 3, within(0.01));
    assertThat(after.nbest()).map(Transcript::text).doesNotHaveDuplicates();
  }

  @Test
  void standardCompositionGivesAddedWordsTheSameCost() throws IOException {
    Path bigram =
        file(
            "bigram.arpa",
            GraphCommandTest.arpa("she opened a small near her desk".split(" "))
                .replace("-1 small", "-1 small -0.3")
                .replace("\n\n\\1-grams", "\nngram 2=1\n\n\\1-grams")
                .replace("\\end", "\\2-grams:\n-0.2 small desk\n\n\\end"));
    Path model = folder.resolve("bigram");
    querent("graph", "--lm", bigram, model);
    Path added = file("window", "window");
    List<Double> costs = new ArrayList<>();
    for (String choice :
        List.of("--mode=static", "--composition=query", "--composition=standard")) {
      String json =
          querent(
                  "decode",
                  "--model",
                  model,
                  "--lm",
                  bigram,
                  choice,
                  "--add-words",
                  added,
                  "--format",
                  "json",
                  SAMPLE)
              .out();
      assertThat(json).contains(WORDS);
      costs.add(Double.valueOf(json.replaceAll("(?s).*?\"cost\":([-0-9.]+).*", "$1")));
    }
    assertThat(costs).allSatisfy(cost -> assertThat(cost).isCloseTo(costs.get(0), within(0.01)));
  }

  @Test
  void aCtcModelTakesGrammarsAndAligns() throws IOException {
    List<String> tokens = List.of("<blank>", "|", "n", "o", "t");
    StringBuilder ark = new StringBuilder("u1 [");
    for (int heard : new int[] {0, 2, 3, 3, 1, 0, 3, 2, 0}) {
      ark.append('\n');
      for (int token = 0; token < tokens.size(); token++) {
        ark.append(token == heard ? " 9" : " 0");
      }
    }
    Path scores = file("scores.ark", ark + " ]\n");
    Path list = Files.write(folder.resolve("tokens.txt"), tokens);
    assertThat(
            querent("align", "--tokens", list, "--scores", scores, file("u1", "u1 No, ON!")).out())
        .isEqualTo("u1 1 0.020 0.060 No,\nu1 1 0.120 0.040 ON!\n");
    Path model = folder.resolve("ctc");
    querent("graph", "--tokens", list, "--grammar", file("phrases", "Not on\nto\n"), model);
    assertThat(querent("decode", "--model", model, "--scores", scores).out())
        .isEqualTo("u1 not on\n");
  }

  @Test
  void aHotWordThatTheGraphLacksIsAddedOrNamed() {
    Recognizer hot =
        Recognizer.builder().model(graph).build().withHotwords(Map.of("Window.", 14, "3D", 1));
    assertThat(hot.recognize(SAMPLE).text()).isEqualTo(WORDS);
    assertThat(hot.unusedHotwords()).containsExactly("3D");
  }

  @Test
  void aGrammarTakesOnlyItsSentencesAndNoNewWords() throws IOException {
    Path grammar =
        file(
            "room.gram",
            """
            #JSGF V1.0;
            grammar room;
            public <s> = (he | she) (opened | closed) a [small] <thing> near her <thing>;
            <thing> = door | Windo | desk;
            """);
    Path model = folder.resolve("room");
    Call built = querent("graph", "--grammar", grammar, "--noise-cost", "never", model);
    assertThat(built.err()).contains("said as they are spelled: windo (W IH N D OW)");
    Call call = querent("decode", "--model", model, "--hotwords", file("lamp", "lamp"), SAMPLE);
    assertThat(call.out()).isEqualTo("window she opened a small windo near her desk\n");
    assertThat(call.err()).contains("1 hot word(s) are not used: lamp");
    call = querent("decode", "--model", model, "--add-words", file("lamp", "lamp"), SAMPLE);
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("only a graph that Querent built from an LM").hasLineCount(1);
  }

  @Test
  void alignmentKeepsTheWordsAsWrittenAndAgreesWithDecoding() throws IOException {
    Path text =
        file("prose", "\ufeff[noise] She opened a\r\nsmall-window \u2014 near her \"desk.\"\r\n");
    Call call = querent("align", "--model", graph, SAMPLE, text);
    assertThat(call.err()).isEmpty();
    List<String[]> rows = call.out().lines().map(line -> line.split(" ")).toList();
    assertThat(rows)
        .map(row -> row[4])
        .containsExactly("She", "opened", "a", "small-window", "near", "her", "\"desk.\"");
    Transcript heard =
        Recognizer.builder()
            .model(graph)
            .build()
            .withHotwords(Map.of("window", 14))
            .recognize(SAMPLE);
    assertThat(Double.parseDouble(rows.get(3)[2])).isEqualTo(heard.words().get(3).start());
    assertThat(Double.parseDouble(rows.get(3)[3]))
        .isCloseTo(heard.words().get(4).end() - heard.words().get(3).start(), within(1e-6));
  }

  @Test
  void alignmentSaysWhyATranscriptDoesNotFit() throws IOException {
    Map<String, String> causes =
        Map.of(
            "hello this is quite another sentence",
            "does not fit the audio",
            (WORDS + " ").repeat(20),
            "when the audio ends, at 2.5",
            "she opened 2 windows",
            "no pronunciation can be found for 2");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Call call = querent("align", SAMPLE, file("wrong", cause.getKey()));
      assertThat(call.status()).isEqualTo(1);
      assertThat(call.err()).contains(cause.getValue()).hasLineCount(1);
    }
  }

  @Test
  void aBatchFindsEachTranscriptByItsId() throws IOException {
    Path other = Files.copy(SAMPLE, folder.resolve("other.wav"));
    Call call =
        querent("align", "--format", "text", other, SAMPLE, file("text", "window " + WORDS));
    assertThat(call.out()).isEqualTo("window " + WORDS + "\n");
    assertThat(call.err()).contains("no line has the id 'other'").hasLineCount(1);
    Path she = Files.copy(SAMPLE, folder.resolve("she.wav"));
    assertThat(querent("align", "--format", "text", she, file("text", WORDS)).out())
        .isEqualTo("she " + WORDS + "\n");
  }

  private static Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
