package org.querent.acoustic.internal.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.querent.acoustic.Checks.run;
import static org.querent.acoustic.Checks.sample;
import static org.querent.acoustic.Checks.samples;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.acoustic.Audio;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.io.internal.kaldi.KaldiInput;

/** What ffmpeg writes, against what ffmpeg reads. Our readers get no help from it. */
class AudioFormsTest {
  private static final String PROGRAM = "querent.ffmpeg";
  private static final Map<String, String> OWN = new LinkedHashMap<>();
  private static final Map<String, String> FOREIGN =
      Map.of(
          "m4a", "-f ipod",
          "opus", "-c:a libopus -f ogg",
          "adpcm", "-c:a adpcm_ms -f wav",
          "surround", "-ac 6 -c:a libvorbis -f ogg",
          "mp2", "-f mp2",
          "ima4", "-c:a adpcm_ima_qt -f aiff");

  @TempDir static Path folder;
  private final List<String> warnings = new ArrayList<>();

  static {
    for (String coding : "s16be s24be s8 u8 s16le f32be f64be alaw mulaw".split(" ")) {
      OWN.put("aiff-" + coding, "-c:a pcm_" + coding + " -f aiff");
    }
    OWN.put("rf64", "-rf64 always -write_bext 1 -c:a pcm_s24le -f wav");
    for (int rate : new int[] {8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000}) {
      OWN.put("mp3-" + rate, "-ar " + rate + " -f mp3");
    }
    OWN.put("mp3-mono", "-ac 1 -q:a 2 -id3v2_version 3 -write_id3v1 1 -metadata title=a -f mp3");
    OWN.put("mp3-320", "-ar 32000 -b:a 320k -joint_stereo 0 -f mp3");
    OWN.put("vorbis", "-c:a libvorbis -page_duration 100000 -f ogg");
    OWN.put("vorbis-8000", "-ac 1 -ar 8000 -q:a 0 -c:a libvorbis -f ogg");
    OWN.put("vorbis-ffmpeg", "-ar 48000 -c:a vorbis -strict -2 -f ogg");
    OWN.put("vorbis-48000", "-ar 48000 -q:a 10 -c:a libvorbis -f ogg");
  }

  static Stream<String> ownForms() {
    return OWN.keySet().stream();
  }

  static Stream<String> foreignForms() {
    return FOREIGN.keySet().stream();
  }

  /** Each run of ffmpeg takes a while to start, so one writes all forms and one reads them. */
  @BeforeAll
  static void convert() throws Exception {
    Path stereo = folder.resolve("stereo.wav");
    run("sox", "-R", sample(), stereo, "remix 1v0.8 1v0.5 delay 0 0.7 trim 0.3 1.2");
    List<Object> write = new ArrayList<>(List.of("-nostdin -i", stereo));
    List<Object> inputs = new ArrayList<>(List.of("-nostdin"));
    List<Object> outputs = new ArrayList<>();
    Map<String, String> all = new LinkedHashMap<>(OWN);
    all.putAll(FOREIGN);
    all.forEach(
        (name, options) -> {
          write.addAll(List.of(options, folder.resolve(name)));
          String map = "-map " + inputs.size() / 2 + " -c:a pcm_f32le";
          outputs.addAll(List.of(map, folder.resolve(name + ".wav")));
          // On some streams ffmpeg's own Vorbis decoder differs from libvorbis, the reference.
          String input = name.startsWith("vorbis") ? "-c:a libvorbis -i" : "-i";
          inputs.addAll(List.of(input, folder.resolve(name)));
        });
    write.addAll(List.of("-write_xing 0 -id3v2_version 0 -f mp3", folder.resolve("bare")));
    run("ffmpeg", write.toArray());
    inputs.addAll(outputs);
    run("ffmpeg", inputs.toArray());
  }

  @BeforeEach
  void hideFfmpeg() {
    System.setProperty(PROGRAM, "no-ffmpeg");
  }

  @AfterEach
  void showFfmpeg() {
    System.clearProperty(PROGRAM);
  }

  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(folder.resolve(name));
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  private SampleStream open(KaldiInput in, int channel) {
    Progress listener =
        new Progress() {
          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    return AudioFile.open(in, channel, listener);
  }

  private float[] read(KaldiInput input, int channel) {
    try (KaldiInput in = input) {
      SampleStream stream = open(in, channel);
      float[] samples = new float[1 << 18];
      int length = 0;
      for (int count = 0; count >= 0; count = stream.read(samples, length, 1000)) {
        length += count;
      }
      return Arrays.copyOf(samples, length);
    }
  }

  private float[] file(String name, int channel) {
    return read(KaldiInput.open(folder.resolve(name)), channel);
  }

  private float[] piped(byte[] content) {
    return read(new KaldiInput(new ByteArrayInputStream(content), "pipe"), 0);
  }

  /** The power of the difference over the samples that both have, as a share of the second's. */
  private static double error(float[] ours, float[] theirs) {
    double noise = 0;
    double signal = 0;
    for (int i = 0; i < Math.min(ours.length, theirs.length); i++) {
      noise += Math.pow(ours[i] - theirs[i], 2);
      signal += Math.pow(theirs[i], 2);
    }
    return noise / signal;
  }

  @ParameterizedTest
  @MethodSource("ownForms")
  void samplesAreThoseThatFfmpegReads(String name) throws IOException {
    int rate = Audio.read(folder.resolve(name)).sampleRate();
    int channels = OWN.get(name).contains("-ac 1") ? 1 : 2;
    for (int channel = 0; channel < channels; channel++) {
      float[] ours = file(name, channel);
      assertThat((double) ours.length).isBetween(1.2 * rate - 1, 1.2 * rate + 1);
      // libvorbis rounds to 16 bits, which is 1e-7 of the quieter channel.
      assertThat(error(ours, file(name + ".wav", channel))).isLessThan(3e-7);
    }
    assertThat(piped(bytes(name))).isEqualTo(file(name, 0));
    assertThat(warnings).isEmpty();
    assertThatThrownBy(() -> file(name, channels)).hasMessageContaining("no channel " + channels);
  }

  @ParameterizedTest
  @MethodSource("foreignForms")
  void otherFormsNeedFfmpeg(String name) throws IOException {
    assertThatThrownBy(() -> file(name, 0)).hasMessageContaining("needs no-ffmpeg, which was not");
    System.setProperty(PROGRAM, TestData.program("ffmpeg").toString());
    assertThat(file(name, 1)).isEqualTo(file(name + ".wav", 1));
    assertThat(piped(bytes(name))).isEqualTo(file(name + ".wav", 0));
    assertThat(warnings).isEmpty();
  }

  @Test
  void whatFfmpegCannotReadIsNamed() throws IOException {
    System.setProperty(PROGRAM, TestData.program("ffmpeg").toString());
    byte[] cut = Arrays.copyOf(bytes("m4a"), 2000);
    assertThatThrownBy(() -> piped(cut))
        .hasMessage("pipe: this is not audio that ffmpeg can read: moov atom not found");
    byte[] playlist = ("ffconcat version 1.0\nfile " + sample()).getBytes(ISO_8859_1);
    assertThatThrownBy(() -> piped(playlist)).hasMessage("pipe: this is text, not audio");
  }

  @Test
  void mp3WithoutItsHeaderStillKeepsTime() throws IOException {
    assertThat(error(piped(bytes("bare")), file("stereo.wav", 0))).isLessThan(0.1);
  }

  @Test
  void tagsAreSkippedAndJoinedFilesAreReadThrough() throws IOException {
    byte[] picture = new byte[70_000];
    Arrays.fill(picture, (byte) 0xff);
    byte[] tag = join("ID3\3\0\0\0\4\42\160".getBytes(ISO_8859_1), picture, new byte[99]);
    byte[] ape = join("APETAGEX".getBytes(ISO_8859_1), picture);
    for (String name : List.of("mp3-mono", "vorbis")) {
      float[] one = file(name, 0);
      float[] two = piped(join(tag, bytes(name), tag, bytes(name), ape));
      assertThat(Arrays.copyOf(two, one.length)).isEqualTo(one);
      assertThat(Arrays.copyOfRange(two, one.length, two.length)).isEqualTo(one);
    }
    assertThat(warnings).isEmpty();
    byte[] mixed = join(bytes("mp3-8000"), bytes("mp3-16000"));
    assertThatThrownBy(() -> piped(mixed)).hasMessageContaining("its rate or its channels change");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bare", "mp3-44100", "vorbis"})
  void aHoleCostsOnlyItselfAndIsReported(String name) throws IOException {
    byte[] content = bytes(name);
    int whole = piped(content).length;
    Arrays.fill(content, content.length * 3 / 4, content.length * 3 / 4 + 600, (byte) 7);
    assertThat(piped(content).length).isBetween(whole * 2 / 3, whole + 2000);
    assertThat(warnings).singleElement().asString().contains("damaged");
    Path file = Files.write(folder.resolve("hole"), content);
    assertThatThrownBy(() -> Audio.read(file)).hasMessageContaining("damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp3-44100", "vorbis", "stereo.wav", "aiff-s16be"})
  void aPipeThatEndsEarlyIsReported(String name) throws IOException {
    byte[] content = bytes(name);
    assertThat(piped(Arrays.copyOf(content, content.length * 9 / 10))).isNotEmpty();
    assertThat(warnings).singleElement().asString().contains("cut short");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 8192, 9001})
  void aWavLengthThatIsTooSmallIsPassed(int size) throws IOException {
    ByteBuffer wav = ByteBuffer.wrap(Files.readAllBytes(sample())).order(ByteOrder.LITTLE_ENDIAN);
    Path file = Files.write(folder.resolve("a"), wav.putInt(4, size + 36).putInt(40, size).array());
    assertThat(samples(Audio.read(file))).isEqualTo(samples(Audio.read(sample())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"LIST\4\0\0\0INFO", "id3 \2\0\0\0ab", "TAGa title and more", "\0\0"})
  void whatFollowsTheSamplesIsNotSound(String trailer) throws IOException {
    byte[] wav = bytes("stereo.wav");
    assertThat(piped(join(wav, trailer.getBytes(ISO_8859_1)))).isEqualTo(piped(wav));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp3-44100", "vorbis", "aiff-s16be"})
  void endlessInputIsReadAsItIsNeeded(String name) throws IOException {
    byte[] content = bytes(name);
    long[] given = {0};
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return content[(int) (given[0]++ % content.length)] & 0xff;
          }
        };
    assertThat(open(new KaldiInput(endless, "pipe"), 0).read(new float[9], 0, 9)).isPositive();
    assertThat(given[0]).isLessThan(1 << 18);
  }
}
