package org.querent.acoustic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.querent.acoustic.Checks.difference;
import static org.querent.acoustic.Checks.run;
import static org.querent.acoustic.Checks.sample;
import static org.querent.acoustic.Checks.samples;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.QuerentException;

class AudioTest {
  private static final int DATA_SIZE_AT = 40;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-t wav -b 16",
        "-t wav -b 8",
        "-t wav -b 24 -c 3",
        "-t wav -b 32 -c 2",
        "-t wav -B -b 16",
        "-t wav -e float -b 32",
        "-t wav -e float -b 64",
        "-t wav -e a-law",
        "-t wav -e mu-law",
        "-t aiff -b 24 -c 2",
        "-t aifc -e float -b 32",
        "-t sph -b 16 -c 2",
        "-t sph -B -b 16 -r 44100",
        "-t sph -e mu-law -r 8000",
        "-t flac -b 16",
        "-t flac -b 8 -C 0",
        "-t flac -b 24 -c 2 -r 44100",
        "-t flac -b 16 -c 2 -r 11025"
      })
  void samplesAreThoseThatSoxReads(String format) throws Exception {
    Path file = folder.resolve("no-extension");
    Path raw = folder.resolve("raw");
    run(
        "sox",
        "-R -M",
        sample(),
        "-v -0.3",
        sample(),
        "-v 0.5",
        sample(),
        format.contains("-c ") ? format : format + " -c 1",
        file,
        "pad 0.6");
    run("sox", file, "-t f32 -L -c 1", raw);
    float[] wanted = new float[(int) Files.size(raw) / 4];
    ByteBuffer.wrap(Files.readAllBytes(raw))
        .order(ByteOrder.LITTLE_ENDIAN)
        .asFloatBuffer()
        .get(wanted);
    assertThat(difference(new float[][] {samples(Audio.read(file))}, new float[][] {wanted}))
        .isLessThan(3e-7);
  }

  @ParameterizedTest
  @CsvSource({
    "32, -8",
    "24, -0 -b 200",
    "16, -8 -b 1152",
    "16, --lax -l 32 -b 20000 -r 8",
    "16, -l 0 -b 16"
  })
  void flacIsLossless(int bits, String options) throws Exception {
    Path wav = folder.resolve("a.wav");
    run("sox", "-R", sample(), "-b " + bits, wav, "remix 1v0.9 1v0.8 echo 1 0.9 5 0.1 pad 0.3");
    run("flac", "-s " + options, wav);
    assertThat(Audio.read(folder.resolve("a.flac")).samples()).isEqualTo(Audio.read(wav).samples());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 0x7ffff000, 0x7fffffff, 0x80000000})
  void aSizeFromAPipeMeansToTheEnd(int size) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(sample())).order(ByteOrder.LITTLE_ENDIAN);
    Path file = Files.write(folder.resolve("a.wav"), bytes.putInt(DATA_SIZE_AT, size).array());
    assertThat(Audio.read(file).samples()).isEqualTo(Audio.read(sample()).samples());
  }

  @Test
  void badFilesAreNamed() throws Exception {
    Path flac = folder.resolve("a.flac");
    run("sox", sample(), flac);
    byte[] wav = Files.readAllBytes(sample());
    byte[] packed = Files.readAllBytes(flac);
    assertThatThrownBy(() -> Audio.read(folder.resolve("none")))
        .hasMessageContaining("no such file");
    refuses(new byte[0], "empty");
    refuses("plain words".getBytes(), "text, not audio");
    refuses("OggS\0 and more".getBytes(), "damaged");
    refuses(Arrays.copyOf(wav, 30), "cut short");
    refuses(Arrays.copyOf(wav, wav.length - 2), "cut short");
    refuses(Arrays.copyOf(packed, packed.length - 2), "cut short");
    packed[packed.length / 2] ^= 1;
    refuses(packed, "damaged");
  }

  private void refuses(byte[] content, String cause) throws IOException {
    Path file = Files.write(folder.resolve("bad.wav"), content);
    assertThatThrownBy(() -> Audio.read(file))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll("bad.wav", cause);
  }

  @Test
  void samplesInMemoryAreCopiedAndChecked() {
    float[] samples = {0.5f, -1};
    Audio audio = Audio.of(samples, 8000);
    samples[0] = Float.NaN;
    assertThat(audio.samples()).isEqualTo(Audio.of(new short[] {16384, -32768}, 8000).samples());
    assertThat(audio.seconds()).isEqualTo(2.0 / 8000);
    assertThatThrownBy(() -> Audio.of(samples, 8000)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> Audio.of(new short[1], 16)).hasMessageContaining("16 Hz");
  }
}
