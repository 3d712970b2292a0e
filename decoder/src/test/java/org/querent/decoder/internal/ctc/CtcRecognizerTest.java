package org.querent.decoder.internal.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.decoder.Mode;
import org.querent.decoder.RecognitionStream;
import org.querent.decoder.Recognizer;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

class CtcRecognizerTest {
  private static final List<String> TOKENS = List.of("_", "<s>", "|", "A", "B", "L", "O");
  private static final HashedLm LM = new HashedLm(List.of("a", "all", "ball", "lab"), 1);
  private static final String SPEECH =
      "_ _ | _ A _ _ _ | | _ | B A A L _ _ _ L L _ | O _ _ B O _ _";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void timesHoldAcrossSkippedFramesInEveryMode() throws IOException {
    Frames scores = Frames.of(TOKENS, SPEECH);
    Transcript plain = builder(TOKENS).build().recognize(scores);
    assertThat(plain.words())
        .extracting(Word::word, Word::start, Word::end)
        .containsExactly(
            tuple("a", 0.08, 0.1), tuple("ball", 0.24, 0.42), tuple("obo", 0.46, 0.56));
    for (Recognizer.Builder other :
        List.of(
            builder(TOKENS).beam(1000),
            builder(TOKENS).mode(Mode.RESCORE),
            builder(TOKENS).minimumBayesRisk(true))) {
      Transcript found = other.build().recognize(scores);
      assertThat(found.words()).isEqualTo(plain.words());
      assertThat(found.cost()).isCloseTo(plain.cost(), within(1e-3));
    }
    assertThat(builder(TOKENS).frameShift(0.04).build().recognize(scores).words().get(0).start())
        .isEqualTo(0.16);
    assertThat(warnings).isEmpty();
  }

  @Test
  void listsHoldEachTextOnceAndConfidencesFollowTheScores() throws IOException {
    Frames scores = Frames.of(TOKENS, "A | B A L _ L");
    scores.rows()[2][0] = 0;
    Transcript found =
        builder(TOKENS).nbest(5).confidences(true).latticeBeam(24).build().recognize(scores);

    List<String> texts = found.nbest().stream().map(Transcript::text).toList();
    assertThat(texts).doesNotHaveDuplicates().contains("a all", "a ball");
    assertThat(found.words().get(0).confidence()).isGreaterThan(0.9);
    assertThat(found.words().get(1).confidence()).isBetween(0.4, 0.9);
  }

  @Test
  void chunksOfAnySizeGiveTheWholeAndStableWordsStand() throws IOException {
    Recognizer recognizer = builder(TOKENS).build();
    Random random = new Random(1);
    Frames scores = Frames.of(TOKENS, SPEECH + " L _ O _ A _ B _ _ | L A B _ _ | A");
    for (float[] row : scores.rows()) {
      for (int token = 0; token < row.length; token++) {
        row[token] += 20 * random.nextFloat() * (row[token] < 0 ? 1 : 0);
      }
    }
    Transcript whole = recognizer.recognize(scores);
    for (int size : new int[] {1, 2, 7}) {
      try (RecognitionStream stream = recognizer.stream()) {
        for (int at = 0; at < scores.frames(); at += size) {
          stream.accept(
              Arrays.copyOfRange(scores.rows(), at, Math.min(at + size, scores.frames())));
          List<String> stable = stream.partial().stable().stream().map(Word::word).toList();
          assertThat(whole.text() + " ")
              .startsWith((String.join(" ", stable) + " ").stripLeading());
        }
        assertThat(stream.partial().stable()).hasSizeGreaterThan(1);
        Transcript joined = stream.finish();
        assertThat(joined.words()).isEqualTo(whole.words());
        assertThat(joined.cost()).isEqualTo(whole.cost());
      }
    }
  }

  @Test
  void unknownWordsAreSpelledOrReplaced() throws IOException {
    Frames scores = Frames.of(TOKENS, "L A _ A B");
    assertThat(builder(TOKENS).build().recognize(scores).text()).isEqualTo("laab");
    for (double cost : new double[] {200, Double.POSITIVE_INFINITY}) {
      Recognizer recognizer = builder(TOKENS).spellingCost(cost).beam(300).build();
      assertThat(recognizer.recognize(scores).text()).isEqualTo("lab");
    }
  }

  @Test
  void lexiconGivesTheTokensOfWordsThatTheyDoNotSpell() throws IOException {
    Path lexicon =
        Files.writeString(folder.resolve("lexicon"), "a O |\nall O L |\nball B O L |\nlab O L\n");
    Recognizer recognizer = builder(TOKENS).lexicon(lexicon).nbest(2).build();
    assertThat(recognizer.recognize(Frames.of(TOKENS, "B O L | O L")).nbest())
        .extracting(Transcript::text)
        .containsExactlyInAnyOrder("ball all", "ball lab");
  }

  @Test
  void anotherMarkServesAsTheBlankAndMarksAtTheEndNeedNoColumn() throws IOException {
    Frames marked = Frames.of(TOKENS, SPEECH.replace("_", "<s>"));
    assertThat(builder(TOKENS).build().recognize(marked).text()).isEqualTo("a ball obo");
    List<String> listed = List.of("<unk>", "<s>", "|", "A", "B", "L", "O", "</s>");
    assertThat(builder(listed).build().recognize(Frames.of(TOKENS, SPEECH)).text())
        .isEqualTo("a ball obo");
  }

  @Test
  void aBlankThatLandsOnAMarkIsNamedOnceInChunksOfAnySize() throws IOException {
    Frames shifted = Frames.of(TOKENS, "_ _ A _ _ _ | _ _ B A _ L _ L _ _ _ _");
    for (float[] row : shifted.rows()) {

      System.arraycopy(row, 0, row, 1, row.length - 1);
      row[0] = -30;
    }
    String named = "column 1 acts as the blank, which the token list has at 0";
    Frames marked = Frames.of(TOKENS, SPEECH.replace("_", "<s>"));
    Recognizer recognizer =
        builder(TOKENS).spellingCost(Double.POSITIVE_INFINITY).beam(300).build();
    recognizer.recognize(shifted);
    assertThat(warnings).anyMatch(warning -> warning.contains(named));
    recognizer.recognize(marked);
    assertThat(warnings).filteredOn(warning -> warning.contains(named)).hasSize(1);

    warnings.clear();
    try (RecognitionStream stream = builder(TOKENS).build().stream()) {
      Arrays.stream(marked.rows()).forEach(row -> stream.accept(new float[][] {row}));
    }
    assertThat(warnings).singleElement().asString().contains(named);

    warnings.clear();
    assertThat(builder(TOKENS).blank("1").build().recognize(marked).text()).isEqualTo("a ball obo");
    assertThat(warnings).isEmpty();
  }

  @Test
  void tokensThatLoseTheSeparatorAreNamed() throws IOException {
    List<String> swapped = new ArrayList<>(TOKENS);
    Collections.swap(swapped, 2, 6);
    builder(swapped).build().recognize(Frames.of(TOKENS, "B _ A _ L _ L | ".repeat(10).strip()));
    assertThat(warnings).singleElement().asString().contains("in another order");
  }

  @Test
  void aChunkMayBeAllSeparators() throws IOException {
    try (RecognitionStream stream = builder(TOKENS).build().stream()) {
      for (String chunk : List.of("_ A", "| ".repeat(25).strip(), "L A B _")) {
        stream.accept(Frames.of(TOKENS, chunk));
      }
      assertThat(stream.finish().text()).isEqualTo("a lab");
    }
  }

  @Test
  void log10ProbabilitiesCostWhatNaturalLogsDo() throws IOException {
    Frames scores = Frames.of(TOKENS, SPEECH);
    scores.rows()[0][0] = (float) Math.log(0.75);
    scores.rows()[0][3] = (float) Math.log(0.25);
    Recognizer recognizer = builder(TOKENS).build();
    assertThat(recognizer.recognize(scores).acousticCost())
        .isCloseTo(-Math.log(0.75), within(1e-3));
    assertThat(warnings).isEmpty();
    for (float[] row : scores.rows()) {
      for (int token = 0; token < row.length; token++) {
        row[token] /= (float) Math.log(10);
      }
    }
    assertThat(recognizer.recognize(scores).acousticCost())
        .isCloseTo(-Math.log(0.75), within(1e-3));
    assertThat(warnings).singleElement().asString().contains("log10");
  }

  @Test
  void anLmIsRefusedWhereTheGraphHasNoWordsForIt() throws IOException {
    Recognizer greedy =
        Recognizer.builder().tokens(Files.write(folder.resolve("tokens.txt"), TOKENS)).build();
    assertThatThrownBy(() -> greedy.withLanguageModel(LM))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("built without an LM");
    assertThat(
            builder(TOKENS)
                .build()
                .withLanguageModel(LM)
                .recognize(Frames.of(TOKENS, SPEECH))
                .text())
        .isEqualTo("a ball obo");
  }

  @Test
  void aFrameShiftThatTheNetworkOverridesIsNamed() throws IOException {
    Files.writeString(folder.resolve("model.onnx"), "loaded only for audio");
    builder(TOKENS).model(folder).frameShift(0.02).build();
    assertThat(warnings).isEmpty();
    builder(TOKENS).model(folder).frameShift(0.04).build();
    assertThat(warnings).singleElement().asString().contains("0.04 s is not used");
  }

  @Test
  void stableWordsThatTieKeepTheirConfidencesAndLeadTheList() throws IOException {
    Path lexicon = Files.writeString(folder.resolve("lexicon"), "x A\ny A\nz A\nb B\n");
    for (String order : List.of("x y z b", "z y x b", "b y z x")) {
      StringBuilder arpa = new StringBuilder("\\data\\\nngram 1=6\n\\1-grams:\n-99 <s>\n-1 </s>\n");
      Arrays.stream(order.split(" ", -1))
          .forEach(word -> arpa.append("-1 ").append(word).append('\n'));
      Path lm = Files.writeString(folder.resolve(order + ".arpa"), arpa + "\\end\\\n");
      Recognizer recognizer =
          builder(TOKENS).languageModel(lm).lexicon(lexicon).confidences(true).nbest(2).build();
      try (RecognitionStream stream = recognizer.stream()) {
        stream.accept(Frames.of(TOKENS, "A _ | A _ | B _ | B _ _"));
        List<String> stable = stream.partial().stable().stream().map(Word::word).toList();
        Transcript whole = stream.finish();
        assertThat(stable).hasSizeGreaterThan(1);
        assertThat(whole.text()).startsWith(String.join(" ", stable));
        assertThat(whole.words().get(0).confidence()).isBetween(0.15, 0.4);
        assertThat(whole.nbest()).hasSize(2);
        assertThat(whole.nbest().get(0).text()).isEqualTo(whole.text());
      }
    }
  }

  @Test
  void listsThatDoNotFitTheScoresAreNamed() throws IOException {
    Frames scores = Frames.of(TOKENS, SPEECH);
    Recognizer shorter = builder(TOKENS.subList(0, 6)).build();
    assertThatThrownBy(() -> shorter.recognize(scores))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll("7 columns", "6 tokens");

    List<String> bare = TOKENS.subList(2, 7);
    List<String> blankFirst = List.of("_", "|", "A", "B", "L", "O");
    Recognizer blankLast = builder(bare).build();
    assertThatThrownBy(() -> blankLast.recognize(Frames.of(blankFirst, SPEECH + " _".repeat(20))))
        .hasMessageContaining("column 0 looks like the blank");
    assertThat(builder(bare).blank("0").build().recognize(Frames.of(blankFirst, SPEECH)).text())
        .isEqualTo("a ball obo");

    assertThatThrownBy(builder(List.of("_", "|", "\u0430", "\u0431"))::build)
        .hasMessageContaining("cannot spell 4 of the 4 words");

    warnings.clear();
    List<String> swapped = new ArrayList<>(TOKENS);
    Collections.swap(swapped, 3, 6);
    builder(swapped).build().recognize(Frames.of(TOKENS, "B A L _ L | ".repeat(7).strip()));
    assertThat(warnings).singleElement().asString().contains("in another order");
  }

  private Recognizer.Builder builder(List<String> tokens) throws IOException {
    return Recognizer.builder()
        .tokens(Files.write(folder.resolve("tokens.txt"), tokens))
        .languageModel(LM)
        .progress(
            new Progress() {
              @Override
              public void warn(String message) {
                warnings.add(message);
              }
            });
  }
}
