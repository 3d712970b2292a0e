package org.querent.decoder.internal.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

class LexiconTest implements Progress {
  private static final List<String> PHONES = List.of("SIL", "+SPN+", "R", "EH", "IY", "D");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "read R EH D\nread R IY D",
        ";;; a header\n## another\n# a third\n\nREAD  R EH1 D\nREAD(1)  R IY1 D\nREAD(2)  R IY2 D\n",
        "\ufeffread R EH1 D # past\r\nread(2) R IY1 D\r\n",
        "!SIL sil\n<NOISE> NSN\n<unk> spn\nread\tr eh d\nread\tr iy d\n",
        "read 1.0 R_B EH1_I D_E #1\nread 0.25 0.1 1.2 0.9 R_B IY1_I D_E\n"
      })
  void readsEachDialect(String text) throws IOException {
    assertThat(spoken(read(text), "read")).containsExactly("R EH D", "R IY D");
  }

  @Test
  void prefersTheExactSpelling() throws IOException {
    Lexicon lexicon = read("Red R IY D\nred R EH D\n#D D IY\n(2) D\n<unk> SPN\n");
    assertThat(spoken(lexicon, "red")).containsExactly("R EH D");
    assertThat(spoken(lexicon, "RED")).containsExactly("R IY D", "R EH D");
    assertThat(spoken(lexicon, "#d")).containsExactly("D IY");
    assertThat(spoken(lexicon, "(2)")).containsExactly("D");
    assertThat(spoken(lexicon, "<UNK>")).containsExactly("+SPN+");
  }

  @Test
  void tellsOfWhatItLeavesOut() throws IOException {
    Path path = folder.resolve("lexicon");
    Files.writeString(path, "red R EH D\nré R EH\n", StandardCharsets.ISO_8859_1);
    Lexicon lexicon = Lexicon.read(path, PHONES, this);
    GraphWords words = GraphWords.of(List.of("<s>", "<unk>", "RED", "ré", "</s>"), lexicon, this);
    assertThat(words.names()).containsExactly("<eps>", "RED");
    assertThat(warnings).hasSize(2);
    assertThat(warnings.get(0)).contains("not UTF-8, first line 2");
    assertThat(warnings.get(1)).contains("1 of the LM's 2 words (it lacks ré)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "red R EH D/rex R EH KS|line 2: the model lacks the phone 'KS' of the word 'rex'",
        "red,R EH D|line 1: a space or a tab must follow the word",
        "red|line 1: the word 'red' has no phones",
        "red -0.5 R EH D|line 1: the probability -0.5",
        ";;; nothing|no pronunciation"
      })
  void explainsBadLines(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll(folder.resolve("lexicon").toString(), cause);
  }

  @Test
  void findsAWordHoweverItsAccentsAndApostrophesAreWritten() throws IOException {
    assertThat(spoken(read("Re\u0301\u2019d R EH D\n"), "ré'd")).containsExactly("R EH D");
  }

  @Test
  void aWordListMayLeaveThePhonesOut() throws IOException {
    Path path =
        Files.writeString(folder.resolve("words"), "# new\nDeer\nred\nred(2)\u00a0R EH1 D\n");
    Lexicon lexicon = Lexicon.readWords(path, PHONES, this);
    assertThat(lexicon.words()).containsExactly("Deer", "red");
    assertThat(spoken(lexicon, "deer")).isEmpty();
    assertThat(spoken(lexicon, "red")).containsExactly("R EH D");
  }

  @Test
  @Fuzzing
  void survivesDamage() throws IOException {
    Path path =
        Files.writeString(folder.resolve("words"), ";; x\nread 0.5 R EH1 D # y\nread(2) R IY D\n");
    assertThat(
            Fuzz.of(path)
                .run(() -> Lexicon.read(path, PHONES, Progress.NONE).pronunciations("read")))
        .isPositive();
    assertThat(Fuzz.of(path).run(() -> Lexicon.readWords(path, PHONES, Progress.NONE).words()))
        .isPositive();
  }

  private Lexicon read(String text) throws IOException {
    return Lexicon.read(Files.writeString(folder.resolve("lexicon"), text), PHONES, this);
  }

  private static List<String> spoken(Lexicon lexicon, String word) {
    return lexicon.pronunciations(word).stream()
        .map(one -> String.join(" ", IntStream.of(one.phones()).mapToObj(PHONES::get).toList()))
        .toList();
  }
}
