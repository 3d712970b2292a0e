package org.querent.acoustic.internal.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.acoustic.Checks.run;
import static org.querent.acoustic.Checks.sample;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.internal.kaldi.KaldiInput;

@Fuzzing
class AudioFuzzTest {
  private static final int PAGE_HEADER = 27;
  private static final int CHECKSUM_AT = 22;

  @TempDir Path folder;

  /** It is our readers that are on trial. */
  @BeforeAll
  static void hideFfmpeg() {
    System.setProperty("querent.ffmpeg", "no-ffmpeg");
  }

  @AfterAll
  static void showFfmpeg() {
    System.clearProperty("querent.ffmpeg");
  }

  @ParameterizedTest
  @CsvSource({
    "rf64.wav, 0.004, -rf64 always -c:a pcm_s24le",
    "float.wav, 0.004, -c:a pcm_f32le",
    "a.aiff, 0.004, -c:a pcm_f32be",
    "a.sph, 0.004, ",
    "a.flac, 0.03, -metadata_header_padding 0 -frame_size 192",
    "a.mp3, 0.05, -ar 44100 -b:a 64k",
    "low.mp3, 0.05, -b:a 24k",
    "a.ogg, 0.1, -c:a libvorbis -q:a 0 -ar 8000"
  })
  void damageIsNamed(String name, double seconds, String options) throws Exception {
    Path file = folder.resolve(name);
    if (options == null) {
      run("sox", "-R", sample(), file, "trim 0.5 " + seconds);
    } else {
      run("ffmpeg", "-ss 0.5 -i", sample(), "-bitexact -ac 2 -t " + seconds, options, file);
    }
    Fuzz fuzz = Fuzz.of(file).quick(100);
    if (name.endsWith(".ogg")) {
      fuzz.repair(AudioFuzzTest::sealPages);
    }
    assertThat(fuzz.run(() -> read(file))).isPositive();
  }

  private static void read(Path file) {
    try (KaldiInput in = KaldiInput.open(file)) {
      SampleStream stream = AudioFile.open(in, AudioFile.MIXED, Progress.NONE);
      float[] samples = new float[256];
      for (int count = 0; count >= 0; count = stream.read(samples, 0, samples.length)) {
        for (int i = 0; i < count; i++) {
          if (!Float.isFinite(samples[i])) {
            throw new AssertionError("a sample is " + samples[i]);
          }
        }
      }
    }
  }

  /** Gives each Ogg page its checksum, so that the damage reaches the Vorbis decoder. */
  private static byte[] sealPages(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (int page = 0, end; page + PAGE_HEADER <= bytes.length; page = end) {
      int body = page + PAGE_HEADER + (bytes[page + PAGE_HEADER - 1] & 0xff);
      end = body;
      for (int i = page + PAGE_HEADER; i < Math.min(body, bytes.length); i++) {
        end += bytes[i] & 0xff;
      }
      buffer.putInt(page + CHECKSUM_AT, 0);
      int crc = 0;
      for (int i = page; i < Math.min(end, bytes.length); i++) {
        crc ^= bytes[i] << 24;
        for (int bit = 0; bit < 8; bit++) {
          crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
        }
      }
      buffer.putInt(page + CHECKSUM_AT, crc);
    }
    return bytes;
  }
}
