package org.querent.cli.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.acoustic.Audio;
import org.querent.cli.internal.Call;
import org.querent.decoder.Recognizer;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.io.QuerentException;
import org.querent.io.TestData;

/** The main job from end to end, with the default graph. */
class BuiltInModelTest {
  private static final Path SAMPLE = TestData.root().resolve("samples/window.wav");
  private static String line;
  private static Recognizer recognizer;

  @TempDir Path folder;

  @BeforeAll
  static void load() throws IOException {
    line = Files.readString(SAMPLE.resolveSibling("text"));
    recognizer = Recognizer.builder().build();
  }

  @Test
  void decodesTheSampleQuietly() {
    assertThat(querent("decode", SAMPLE)).isEqualTo(new Call(0, line, ""));
    assertThat(querent("decode", "--mode", "rescore", SAMPLE).out()).isEqualTo(line);
  }

  @Test
  void givesWordsInOrderWithTimesConfidencesAndAlternatives() {
    Transcript transcript =
        Recognizer.builder().confidences(true).nbest(3).build().recognize(SAMPLE);
    assertThat("window " + transcript.text() + "\n").isEqualTo(line);
    assertThat(transcript.nbest()).extracting(Transcript::text).hasSize(3).doesNotHaveDuplicates();
    assertThat(transcript.nbest()).extracting(Transcript::cost).isSorted();
    double end = 0;
    for (Word word : transcript.words()) {
      assertThat(word.start()).isBetween(end, word.end() - 0.02);
      assertThat(word.confidence()).isBetween(0.0, 1.0);
      end = word.end();
    }
    assertThat(Audio.read(SAMPLE).seconds() - end).isBetween(0.0, 0.6);
  }

  @Test
  void threadsShareOneRecognizer() {
    Transcript alone = recognizer.recognize(SAMPLE);
    List<Transcript> together =
        IntStream.range(0, 4).parallel().mapToObj(i -> recognizer.recognize(SAMPLE)).toList();
    assertThat(together).containsOnly(alone);
  }

  @Test
  void silenceGivesAnEmptyTranscript() {
    assertThat(recognizer.recognize(Audio.of(new short[32_000], 16_000)).text()).isEmpty();
    assertThatThrownBy(() -> recognizer.recognize(Audio.of(new short[0], 16_000)))
        .isInstanceOf(QuerentException.class);
  }

  @Test
  void eachBadFileGetsALineAndTheBatchGoesOn() throws IOException {
    Path empty = Files.createFile(folder.resolve("empty.wav"));
    Path text = Files.writeString(folder.resolve("text.wav"), "this is no sound at all");
    byte[] bytes = Files.readAllBytes(SAMPLE);
    Path cut = Files.write(folder.resolve("cut.wav"), Arrays.copyOf(bytes, bytes.length / 2));
    Path missing = folder.resolve("missing.wav");
    Call call = querent("decode", "--threads", 2, missing, empty, SAMPLE, text, cut);

    assertThat(call.status()).isEqualTo(1);
    assertThat(call.out()).isEqualTo(line);
    assertThat(call.err().lines())
        .satisfiesExactly(
            first -> assertThat(first).contains("missing.wav", "no such file"),
            second -> assertThat(second).contains("empty.wav", "is empty"),
            third -> assertThat(third).contains("text.wav", "audio"),
            fourth -> assertThat(fourth).contains("cut.wav", "cut short"));
  }

  @Test
  void largeLmBeatsTheGraphAloneAndNeedsNoNewGraph() throws IOException {
    Path speech = TestData.shared("speech/clean");
    List<String> all = Files.readAllLines(speech.resolve("text"));
    List<String> lines = IntStream.range(0, 8).mapToObj(i -> all.get(15 * i)).toList();
    Path reference = Files.write(folder.resolve("text"), lines);
    Path audio = Files.createDirectory(folder.resolve("audio"));
    for (String row : lines) {
      String name = row.split(" ")[0] + ".flac";
      Files.copy(speech.resolve(name), audio.resolve(name));
    }
    double alone = wer(reference, querent("decode", "--mode", "static", audio));
    Call books = querent("decode", "--lm", TestData.shared("text/large.arpa.xz"), audio);
    assertThat(wer(reference, books)).isLessThan(alone).isLessThan(35);
    assertThat(books.err()).contains("of the graph's").doesNotContain("building the");
  }

  @Test
  void refusesAnLmOfOtherWords() throws IOException {
    Path lm = Files.writeString(folder.resolve("other.arpa"), GraphCommandTest.arpa("ежи", "сад"));
    Call call = querent("decode", "--lm", lm, SAMPLE);
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("other.arpa: the LM shares only 0 of its 2 words");
  }

  private double wer(Path reference, Call decoded) throws IOException {
    Path words = Files.writeString(folder.resolve("words"), decoded.out());
    return Double.parseDouble(querent("wer", reference, words).out().split(" ")[1]);
  }
}
