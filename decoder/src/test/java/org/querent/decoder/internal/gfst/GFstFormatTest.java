package org.querent.decoder.internal.gfst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.decoder.internal.compile.ListedLm;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.TestData;
import org.querent.io.internal.LineReader;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;
import org.querent.wfst.FstText;
import org.querent.wfst.OpenFstFile;
import org.querent.wfst.Semiring;
import org.querent.wfst.SymbolTable;

class GFstFormatTest {
  private static final SymbolTable WORDS =
      SymbolTable.of(List.of("<eps>", "a", "b", "#0", "<s>", "</s>"));

  @TempDir Path folder;

  /**
   * One bigram model. Backing off from a to b would be cheaper than the bigram, and is not taken.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "S A a a 1;S U #0 <eps> 2;A U b b 9.5;A U #0 <eps> 1;A 3;U A a a 4;U U b b 5.5;U 6",
        "S A a a 1;S U #0 #0 2;A B b b 9;A U #0 #0 1;A 3;U A a a 4;U B b b 5;B U #0 #0 0.5;U 6",
        "0 S <s> <s>;S A a a 1;S U <eps> <eps> 2;A U b b 9.5;A U <eps> <eps> 1;A E </s> </s> 3;"
            + "U A a a 4;U U b b 5.5;U E </s> </s> 6;E",
        "0 S <eps> <eps> 0.5;S A a a 0.5;S U #0 <eps> 1.5;A U b b 9.5;A U #0 <eps> 1;"
            + "A E <eps> <eps> 3;U A a a 4;U U b b 5.5;U E <eps> <eps> 6;E"
      })
  void readsEachDialect(String arcs) throws IOException {
    ListedLm lm =
        ListedLm.copyOf(Formats.ngrams(write(arcs, WORDS), LoadOptions.DEFAULT, Progress.NONE));
    assertThat(lm.cost(List.of())).isCloseTo(2 + 6, within(1e-4));
    assertThat(lm.cost(List.of("a", "b"))).isCloseTo(1 + 9.5 + 6, within(1e-4));
    assertThat(lm.cost(List.of("b", "a", "a"))).isCloseTo(2 + 5.5 + 4 + 1 + 4 + 3, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "S A a a;A B b b;B|state 1 has no back-off arc",
        "S S a b;S|reads 1 but writes 2",
        "S S a a;S A a a;S|two arcs for 'a'",
        "S A #0 <eps>;A S #0 <eps>|form a cycle",
        "S S a a|cannot end",
        "S U b b;S U #0 <eps>;U U a a;U|'b' has no unigram",
        "U A a a;U A b b;A U #0 <eps>;A;U|no single history"
      })
  void explainsWhyAnFstIsNoModel(String arcs, String cause) throws IOException {
    Path file = write(arcs, WORDS);
    assertThatThrownBy(() -> Formats.open(file, LoadOptions.DEFAULT, Progress.NONE))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll(file.toString(), "not a back-off n-gram model", cause);
  }

  @Test
  void followsItsWordList() throws IOException {
    Path file = write("S S a a 1;S S b b 2;S 3", null);
    assertThatThrownBy(() -> Formats.open(file, LoadOptions.DEFAULT, Progress.NONE))
        .hasMessageContaining("put its words.txt beside it");
    WORDS.write(folder.resolve("words.txt"));
    assertThat(cost(Formats.open(file, LoadOptions.DEFAULT, Progress.NONE), List.of("a")))
        .isCloseTo(4, within(1e-4));
    LoadOptions swapped =
        LoadOptions.DEFAULT.withWords(Files.writeString(folder.resolve("other"), "b 1\na 2"));
    assertThat(cost(Formats.open(file, swapped, Progress.NONE), List.of("a")))
        .isCloseTo(5, within(1e-4));
    Files.writeString(folder.resolve("other"), "a 1");
    assertThatThrownBy(() -> Formats.open(file, swapped, Progress.NONE))
        .hasMessageContaining("lacks the label 2");
  }

  @Test
  void kaldisGScoresAsItsArpaFile() {
    LanguageModel g = open("kaldi/system/G.fst.xz");
    LanguageModel arpa = open("text/small.arpa.xz");
    try (LineReader lines = LineReader.open(TestData.shared("text/heldout.txt"))) {
      for (int i = 0; i < 2000; i++) {
        List<String> known =
            lines.readFields().stream()
                .filter(word -> arpa.vocabulary().id(word) != arpa.vocabulary().unknown())
                .toList();
        assertThat(cost(g, known)).as("%s", known).isCloseTo(cost(arpa, known), within(1e-3));
      }
    }
  }

  private static LanguageModel open(String name) {
    return Formats.open(TestData.shared(name), LoadOptions.DEFAULT, Progress.NONE);
  }

  private static double cost(LanguageModel lm, List<String> sentence) {
    LmState state = lm.newState();
    lm.score(state, lm.vocabulary().sentenceStart(), state);
    double log10 = 0;
    for (String word : sentence) {
      log10 += lm.score(state, lm.vocabulary().id(word), state);
    }
    return -Math.log(10) * (log10 + lm.score(state, lm.vocabulary().sentenceEnd(), state));
  }

  /** Capital letters name states. */
  @Test
  @Fuzzing
  void damagedFiles() throws IOException {
    Path file =
        write(
            "S A a a 1;S U #0 #0 2;A B b b 9;A U #0 #0 1;A 3;U A a a 4;U B b b 5;B U #0 #0 0.5;U 6",
            WORDS);
    int refused =
        Fuzz.of(file)
            .run(() -> ListedLm.copyOf(Formats.ngrams(file, LoadOptions.DEFAULT, Progress.NONE)));
    assertThat(refused).isPositive();
  }

  private Path write(String arcs, SymbolTable symbols) throws IOException {
    String text = arcs.replace(';', '\n');
    for (char state : "SABUE".toCharArray()) {
      text = text.replace(String.valueOf(state), String.valueOf((int) state));
    }
    Path file = Files.writeString(folder.resolve("G.fst"), text);
    new OpenFstFile(
            new FstText(WORDS, WORDS, false).read(file), Semiring.TROPICAL, symbols, symbols)
        .write(file, OpenFstFile.Layout.VECTOR);
    return file;
  }
}
