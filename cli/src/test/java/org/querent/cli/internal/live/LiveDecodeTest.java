package org.querent.cli.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.querent.cli.internal.Call.querent;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.acoustic.Audio;
import org.querent.cli.internal.Call;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.Dispatcher;
import org.querent.decoder.RecognitionStream;
import org.querent.decoder.Recognizer;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.io.QuerentException;
import org.querent.io.TestData;

/** Live audio and long recordings from end to end, with the default graph. */
class LiveDecodeTest {
  private static final Path SAMPLE = TestData.root().resolve("samples/window.wav");
  private static final int RATE = 16_000;
  private static final int WAV_HEADER = 44;
  private static String text;
  private static short[] sentence;
  private static Recognizer recognizer;

  @TempDir Path folder;

  @BeforeAll
  static void load() throws IOException {
    text = Files.readString(SAMPLE.resolveSibling("text")).substring("window ".length()).strip();
    var samples = Audio.read(SAMPLE).samples();
    sentence = new short[samples.remaining()];
    for (int i = 0; i < sentence.length; i++) {
      sentence[i] = (short) (samples.get() * 32768);
    }
    recognizer = Recognizer.builder().build();
  }

  /** The sentence every {@code period} seconds, in faint noise. */
  private static short[] repeated(int times, int period) {
    Random random = new Random(1);
    short[] all = new short[times * period * RATE];
    for (int i = 0; i < all.length; i++) {
      int at = i % (period * RATE);
      all[i] = (short) ((at < sentence.length ? sentence[at] : 0) + 8 * random.nextGaussian());
    }
    return all;
  }

  private static byte[] raw(short[] samples) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asShortBuffer().put(samples);
    return bytes.array();
  }

  @Test
  void aStreamEndsEachUtteranceInItsPauseAndKeepsItsStableWords() {
    short[] samples = repeated(2, 7);
    List<Transcript> utterances = new ArrayList<>();
    RecognitionStream stream = recognizer.stream();
    List<String> stable = List.of();
    for (int at = 0; at < samples.length; at += 1600) {
      stream.accept(Audio.of(Arrays.copyOfRange(samples, at, at + 1600), RATE));
      List<String> now = stream.partial().stable().stream().map(Word::word).toList();
      assertThat(now.subList(0, stable.size())).isEqualTo(stable);
      stable = now;
      if (stream.atEndpoint()) {
        Transcript utterance = stream.endUtterance();
        double end = utterance.words().get(utterance.words().size() - 1).end();
        assertThat((double) at / RATE - end).isBetween(0.4, 1.0);
        assertThat(stable).isNotEmpty();
        assertThat(utterance.text()).startsWith(String.join(" ", stable));
        utterances.add(utterance);
        stable = List.of();
      }
    }
    assertThat(stream.finish().words()).isEmpty();
    assertThat(utterances).extracting(Transcript::text).containsExactly(text, text);
    assertThat(utterances.get(1).words().get(1).start() - utterances.get(0).words().get(1).start())
        .isCloseTo(7, within(0.05));
    assertThatThrownBy(stream::partial).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aStreamRefusesWhatDoesNotFitIt() {
    try (RecognitionStream stream = recognizer.stream()) {
      stream.accept(Audio.of(new short[10], RATE));
      assertThatThrownBy(() -> stream.accept(Audio.of(new short[10], 8000)))
          .hasMessageContaining("began at 16000 Hz");
      assertThatThrownBy(() -> stream.accept(new float[0][])).hasMessageContaining("of audio");
      assertThat(stream.finish().text()).isEmpty();
    }
    try (RecognitionStream stream = recognizer.stream()) {
      assertThatThrownBy(() -> stream.accept(new float[2][3]))
          .isInstanceOf(QuerentException.class)
          .hasMessageContaining("width of 3");
      float[][] rows = new float[2][5126];
      rows[1][7] = Float.NaN;
      assertThatThrownBy(() -> stream.accept(rows)).hasMessageContainingAll("frame 1", "NaN");
      assertThatThrownBy(stream::finish).isInstanceOf(IllegalStateException.class);
    }
  }

  @Test
  void aPipeIsAnsweredWhileItIsOpenHoweverItsBytesArrive() throws IOException {
    byte[] bytes = raw(repeated(1, 6));
    var out = new ByteArrayOutputStream();
    var beforeTheEnd = new StringBuilder();
    InputStream pipe =
        new ByteArrayInputStream(bytes) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            if (available() > 0) {
              beforeTheEnd.replace(0, beforeTheEnd.length(), out.toString(UTF_8));
            }
            return super.read(into, offset, Math.min(length, 333));
          }
        };
    InputStream standard = System.in;
    System.setIn(pipe);
    try {
      String[] call = {"decode", "--live", "-"};
      assertThat(Dispatcher.run(call, new Console(out, out, false))).isZero();
    } finally {
      System.setIn(standard);
    }
    List<String> lines = beforeTheEnd.toString().lines().toList();
    assertThat(lines.get(0)).startsWith("{\"type\":\"partial\",\"id\":\"stdin\",\"time\":");
    assertThat(lines.get(lines.size() - 1)).contains("\"final\"", "\"text\":\"" + text + "\"");
    assertThat(querent("decode", "--live", Files.write(folder.resolve("stdin.raw"), bytes)))
        .isEqualTo(new Call(0, out.toString(UTF_8), ""));
  }

  @Test
  void aHeaderIsUnderstoodAndAudioThatBreaksOffKeepsItsWords() throws IOException {
    Call whole = querent("decode", "--live", "--format=text", "--rate=8000", SAMPLE);
    assertThat(whole.out()).isEqualTo("window " + text + "\n");
    assertThat(whole.err()).contains("its header says 16000 Hz");

    byte[] bytes = Files.readAllBytes(SAMPLE);
    Path cut = Files.write(folder.resolve("window.wav"), Arrays.copyOf(bytes, bytes.length - 99));
    Call call = querent("decode", "--live", "--format=text", cut);
    assertThat(call.out()).isEqualTo(whole.out());
    assertThat(call.err()).hasLineCount(1).contains("cut short");
  }

  @Test
  void wrongCallsAreNamed() throws IOException {
    assertThat(querent("decode", "--rate=8000", SAMPLE).err()).contains("is for --live");
    assertThat(querent("decode", "--live", SAMPLE, SAMPLE).status()).isEqualTo(2);
    assertThat(querent("decode", "--live", "--scores", "-").err()).contains("does not go with");
    assertThat(querent("decode", "--live", Files.createFile(folder.resolve("none"))).err())
        .contains("none: it ended before any audio came");
  }

  @Test
  void aLongFileGivesEachSentenceAtItsTime() throws IOException {
    byte[] samples = raw(repeated(7, 7));
    ByteBuffer wav =
        ByteBuffer.allocate(WAV_HEADER + samples.length).order(ByteOrder.LITTLE_ENDIAN);
    wav.put(Files.readAllBytes(SAMPLE), 0, WAV_HEADER - 4).putInt(samples.length).put(samples);
    Call call =
        querent("decode", "--format=ctm", Files.write(folder.resolve("a.wav"), wav.array()));

    List<Word> once = recognizer.recognize(SAMPLE).words();
    List<String[]> rows = call.out().lines().map(line -> line.split(" ")).toList();
    assertThat(call.err()).isEmpty();
    assertThat(rows).hasSize(7 * once.size());
    for (int i = 0; i < rows.size(); i++) {
      Word word = once.get(i % once.size());
      int sentences = i / once.size();
      assertThat(rows.get(i)[4]).isEqualTo(word.word());
      assertThat(Double.parseDouble(rows.get(i)[2]))
          .isCloseTo(7 * sentences + word.start(), within(0.1));
    }
  }
}
