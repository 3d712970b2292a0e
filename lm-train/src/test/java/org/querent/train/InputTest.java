package org.querent.train;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.lm.internal.table.PlainModel;

/** Text, word lists and counts as people have them, and what is wrong with some. */
class InputTest {
  private static final String CLEAN = "the café is open\nthe 𠮷野家 is <unk>\nis the café open\n";
  private static final TrainOptions TRIGRAM = TrainOptions.ofOrder(3).withMemory(1 << 20);

  @AutoClose private final Models models = new Models();

  InputTest() throws IOException {}

  static Stream<byte[]> savedForms() {
    return Stream.concat(
        Stream.of(CLEAN.getBytes(UTF_16), CLEAN.replace("\n", "\r\n").getBytes(UTF_16LE)),
        Stream.of(
                "\uFEFF" + CLEAN.replace("\n", "\n\uFEFF"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", " \r\n\r\n\t").replace(" ", "\t "),
                CLEAN.strip(),
                CLEAN.replaceAll("(?m)^(.+)$", "<s> $1 </s>"),
                CLEAN.replaceAll("(?m)^(.+)$", "<S> $1 </S>").replace("<unk>", "<UNK>"))
            .map(text -> text.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void eachFormGivesTheModelOfTheCleanText(byte[] bytes) throws IOException {
    new Textbook(CLEAN.lines().toList(), TRIGRAM).model().assertSameAs(train(bytes), 1e-6);
    assertThat(models.warnings).singleElement().asString().contains("0.5, 1 and 1.5 are used");
  }

  @Test
  void aMarkWithinALineEndsTheSentence() throws IOException {
    PlainModel expected = train("a\nb c\nd\ne\n".getBytes(UTF_8));
    expected.assertSameAs(train("a\nb c <s> d </s> e\n".getBytes(UTF_8)), 0);
    assertThat(models.warnings).filteredOn(w -> w.contains("text: line 2: <s> or </s>")).hasSize(1);
  }

  @Test
  void severalFilesAreOneTextAndEachEndsItsLine() throws IOException {
    PlainModel expected = train("a b\nb c\n".getBytes(UTF_8));
    AtomicOutput.stream(models.path("1.gz"), out -> out.write("a b".getBytes(UTF_8)));
    Path second = Files.writeString(models.path("2"), "b c", UTF_16);
    Trainer.train(List.of(models.path("1.gz"), second), models.path("both"), TRIGRAM, models);
    expected.assertSameAs(PlainModel.ofArpa(models.path("both")), 0);
  }

  @Test
  void aLineOfMegabytesIsOneSentence() throws IOException {
    Path text = Files.writeString(models.path("text"), "longer-word b c ".repeat(300_000));
    assertThat(Models.readCounts(models.count(text, TRIGRAM)))
        .hasSize(15)
        .containsEntry(List.of("</s>"), 1L)
        .containsEntry(List.of("longer-word", "b", "c"), 300_000L)
        .containsEntry(List.of("c", "longer-word", "b"), 299_999L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n \r\n", "<s> </s>\n", "\uFEFF"})
  void emptyTextIsRefused(String text) throws IOException {
    assertRefused(text.getBytes(UTF_8), "text: there are no words to train on");
  }

  @Test
  void whatIsNotTextIsRefusedAtItsLine() throws IOException {
    // Lines of three bytes put a CR LF across each possible end of a chunk.
    for (int indent = 0; indent < 3; indent++) {
      String text = " ".repeat(indent) + "a\r\n".repeat(200_000) + "café\r\n";
      assertRefused(text.getBytes(ISO_8859_1), "text: line 200001: this is not UTF-8 text");
    }
    assertRefused("sound\nmo\0del".getBytes(UTF_8), "text: line 2: it holds a zero byte");
    assertRefused(("a\n" + "x".repeat(3 << 20)).getBytes(UTF_8), "text: line 2: a word is longer");
  }

  @Test
  void aTextWithNoLongNgramsGivesALowerOrder() throws IOException {
    Path text = models.write("text", List.of("yes", "no"));
    assertEquals(3, models.train(text, TrainOptions.ofOrder(5)).order());
    assertThat(Files.readString(models.path("model.arpa"))).doesNotContain("4-grams");
    assertThat(models.warnings).anyMatch(warning -> warning.endsWith("the model has order 3"));
  }

  @Test
  void aFullDiskIsNamed() throws IOException {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full), "there is no /dev/full");
    Path text = models.write("text", Models.randomText(new Random(1), 3000, 100));
    assertThatThrownBy(() -> Trainer.train(List.of(text), full, TRIGRAM, models))
        .isInstanceOf(QuerentException.class)
        .hasMessageStartingWith("/dev/full: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a\nb\n", "\uFEFFb a unseen", "<eps> 0\r\na 1\r\nb 3\r\n", "a AH\nb B IY"})
  void aWordListKeepsItsWordsThatOccur(String list) throws IOException {
    Path words = Files.writeString(models.path("words"), list);
    Path text = models.write("text", List.of("a b 3", "a c b a"));
    assertThat(models.train(text, TRIGRAM.withVocabulary(words)).words())
        .containsExactly("<unk>", "<s>", "</s>", "a", "b");
  }

  @Test
  void aWordListInAnotherCaseIsRefused() throws IOException {
    TrainOptions options = TRIGRAM.withVocabulary(models.write("words", List.of("A", "B")));
    Path text = models.write("text", List.of("a b"));
    assertThatThrownBy(() -> models.train(text, options)).hasMessageContaining("letter case");
  }

  @Test
  void readsAWeb1tFolderWithItsThresholdAndItsLargeCounts() throws IOException {
    String unigrams = "<S>\t9000000000\n</S>\t9000000000\na\t8000000000\nb\t4000000000\n";
    Map<String, String> files =
        Map.of(
            "1gms/vocab.gz", unigrams,
            "1gms/vocab_cs.gz", unigrams,
            "1gms/total", "30000000000\n",
            "2gms/2gm.idx", "2gm-0000.gz\t<S> a\n",
            "2gms/2gm-0000.gz", "<S> a\t4500000000\na b\t1000000000\n",
            "2gms/2gm-0001.gz", "a b\t1000000000\n",
            "3gms/3gm-0000.gz", "not read");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = models.path("web/data/" + file.getKey());
      Files.createDirectories(path.getParent());
      AtomicOutput.stream(path, out -> out.write(file.getValue().getBytes(UTF_8)));
    }
    PlainModel model =
        models.trainOnCounts(
            models.path("web"), TrainOptions.ofOrder(2).withSmoothing(Smoothing.STUPID));
    assertEquals(Math.log10(0.5), model.score(List.of("<s>"), "a"), 1e-6);
    assertEquals(Math.log10(0.25), model.score(List.of("a"), "b"), 1e-6);
    assertEquals(Math.log10(0.4 * 8 / 21), model.score(List.of("b"), "a"), 1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a 1;a b c                | line 2: 'c' is no count
          a 1.5                    | line 1: '1.5' is no count
          a -1                     | line 1: '-1' is no count
          a 1;;7                   | line 3: there are no words before the count
          a 99999999999999999999   | is no count
          a 2;a b 1                | 'b' has no count of its own
          a 2;b 2;c 2;a b c 1      | the count of 'a b' is missing
          """)
  void badCountsAreRefused(String lines, String message) throws IOException {
    Path counts = models.write("counts", List.of(lines.split(";")));
    assertThatThrownBy(() -> models.trainOnCounts(counts, TRIGRAM))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll("counts: ", message);
  }

  @Test
  void countsGivenAsTextAreNoticed() throws IOException {
    Path text = models.write("text", Models.randomText(new Random(1), 30, 20));
    models.train(models.count(text, TRIGRAM), TRIGRAM);
    assertThat(models.warnings).anyMatch(warning -> warning.endsWith("add --counts"));
  }

  @Test
  @Fuzzing
  void damagedCountsGiveAModelThatSumsToOneOrAMessage() throws IOException {
    Path counts = models.count(Files.writeString(models.path("text"), CLEAN), TRIGRAM);
    TrainOptions options = TRIGRAM.withThreads(1);
    assertThat(Fuzz.of(counts).run(() -> assertSound(models.trainOnCounts(counts, options))))
        .isPositive();
  }

  @Test
  @Fuzzing
  void damagedTextGivesAModelThatSumsToOneOrAMessage() throws IOException {
    Path text = Files.writeString(models.path("text"), CLEAN + "<s> a b </s>\r\n");
    TrainOptions options = TRIGRAM.withThreads(1);
    assertThat(Fuzz.of(text).run(() -> assertSound(models.train(text, options)))).isPositive();
  }

  private static void assertSound(PlainModel model) {
    List<String> words = model.words();
    model.ngrams().keySet().stream()
        .limit(40)
        .forEach(history -> assertEquals(1, model.sum(history, words), 1e-5, history::toString));
  }

  private PlainModel train(byte[] text) throws IOException {
    return models.train(Files.write(models.path("text"), text), TRIGRAM);
  }

  private void assertRefused(byte[] text, String message) throws IOException {
    assertThatThrownBy(() -> train(text))
        .isInstanceOf(QuerentException.class)
        .hasMessageContaining(message);
    assertThat(AtomicOutput.list(models.path(""))).containsExactly(models.path("text"));
  }
}
