package org.querent.cli.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.decoder.Recognizer;
import org.querent.io.Progress;
import org.querent.io.TestData;

/** One recording, decoded from each form that people keep it in. */
class AudioFormsTest {
  private static final Path SAMPLE = TestData.root().resolve("samples/window.wav");

  /** A program, the name of the file that it writes, and its options. */
  private static final String LOSSLESS =
      """
      sox 24-bit.wav -b 24 -r 48000 -c 2
      sox 32-bit.wav -b 32 -r 22050
      sox aiff.aiff -r 44100 -c 2
      sox big-endian.sph -B
      sox flac.flac -b 24 -r 96000
      sox float.wav -e float -r 44100
      sox misnamed.mp3 -t flac
      ffmpeg aifc.aifc -c:a pcm_f32be -f aiff
      ffmpeg alac.m4a -c:a alac
      ffmpeg pipe.wav -seekable 0
      ffmpeg rf64.wav -rf64 always -write_bext 1
      """;

  private static final String LOSSY =
      """
      sox 8-bit.wav -b 8 -r 44100
      sox a-law.wav -e a-law
      sox mu-law.wav -e mu-law
      ffmpeg mp3.mp3 -ar 44100 -ac 2
      ffmpeg vorbis.ogg -ar 44100 -c:a libvorbis
      """;

  private static String words;

  @TempDir Path folder;

  @BeforeAll
  static void load() throws IOException {
    words = Files.readString(SAMPLE.resolveSibling("text")).substring("window".length());
  }

  private Path convert(String program, String name, String options, String... effects)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(TestData.program(program).toString()));
    command.addAll(List.of(program.equals("sox") ? "-R" : "-i", SAMPLE.toString()));
    command.addAll(List.of(options.split(" ")));
    command.add(folder.resolve(name).toString());
    command.addAll(List.of(effects));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes());
    assertThat(process.waitFor()).as(output).isZero();
    return folder.resolve(name);
  }

  /** The words of each form, which are decoded as one folder. */
  private List<String> decode(String forms) throws Exception {
    for (String line : forms.lines().toList()) {
      String[] fields = line.split(" ", 3);
      convert(fields[0], fields[1], fields[2]);
    }
    Call call = querent("decode", folder);
    assertThat(call.status()).as(call.err()).isZero();
    assertThat(call.err()).doesNotContain("warning");
    assertThat(call.out()).hasLineCount((int) forms.lines().count());
    return call.out().lines().map(line -> line.replaceFirst("\\S+ ?", "")).toList();
  }

  @Test
  void eachLosslessFormGivesTheSameWords() throws Exception {
    assertThat(decode(LOSSLESS)).containsOnly(words.strip());
  }

  @Test
  void eachLossyFormGivesMostOfThem() throws Exception {
    List<String> wanted = List.of(words.strip().split(" "));
    for (String text : decode(LOSSY)) {
      assertThat(text.split(" "))
          .filteredOn(wanted::contains)
          .hasSizeGreaterThan(wanted.size() / 2);
    }
  }

  @Test
  void aChannelCanBeChosen() throws Exception {
    Path call = convert("sox", "call.wav", "-D", "remix", "0", "1");
    assertThat(querent("decode", "--channel", 1, call).out()).isEqualTo("call" + words);
    assertThat(querent("decode", "--channel", 0, call).out().strip()).isEqualTo("call");
    assertThat(querent("decode", "--channel", 2, call).err()).contains("no channel 2; it has 2");
    assertThat(querent("decode", "--channel", 0, "--scores", call).status()).isEqualTo(2);
  }

  @Test
  void telephoneSpeechGetsOneWarning() throws Exception {
    Path phone = convert("sox", "phone.wav", "-r 8000", "trim", "0", "0.6");
    Call call = querent("decode", phone);
    assertThat(call.status()).isZero();
    assertThat(call.err()).containsOnlyOnce("phone.wav: audio at 8000 Hz");
    List<String> warnings = new ArrayList<>();
    Progress listener =
        new Progress() {
          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    Recognizer recognizer = Recognizer.builder().progress(listener).build();
    recognizer.recognize(phone);
    recognizer.recognize(phone);
    assertThat(warnings).filteredOn(line -> line.contains("audio at 8000 Hz")).hasSize(1);
  }
}
