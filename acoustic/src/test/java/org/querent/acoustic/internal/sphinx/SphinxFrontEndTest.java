package org.querent.acoustic.internal.sphinx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.acoustic.Checks.difference;
import static org.querent.acoustic.Checks.run;
import static org.querent.acoustic.Checks.sample;
import static org.querent.acoustic.Checks.stream;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.Settings;
import org.querent.io.internal.LineReader;

class SphinxFrontEndTest {
  private static final String US_ENGLISH =
      "-lowerf 130 -upperf 6800 -nfilt 25 -transform dct -lifter 22";

  @TempDir Path folder;

  private Features ours(Path wav, String options) throws Exception {
    Settings settings = Settings.sphinx(Files.writeString(folder.resolve("feat.params"), options));
    return new SphinxFrontEnd(settings).features(stream(Audio.read(wav)));
  }

  private float[][] sphinx(Path wav, String options) throws Exception {
    Path out = folder.resolve("cepstra");
    run("sphinx_fe", options + " -mswav yes -ofmt text -i", wav, "-o", out);
    return Files.readAllLines(out).stream().map(SphinxFrontEndTest::parse).toArray(float[][]::new);
  }

  private static float[] parse(String line) {
    List<String> fields = LineReader.fields(line);
    float[] row = new float[fields.size()];
    for (int i = 0; i < row.length; i++) {
      row[i] = Float.parseFloat(fields.get(i));
    }
    return row;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        US_ENGLISH,
        "-remove_noise no",
        "-transform htk -remove_dc yes -round_filters no -unit_area no -lifter 15 -ncep 16",
        "-doublebw yes -lowerf 300 -upperf 6000 -frate 125 -wlen 0.04 -nfft 1024 -alpha 0.9"
      })
  void cepstraAreThoseOfSphinxFe(String options) throws Exception {
    float[][] theirs = sphinx(sample(), options + " -remove_silence no");
    // It prints five digits.
    assertThat(difference(ours(sample(), options).rows(), theirs)).isLessThan(6e-3);
  }

  @Test
  void pausesAreTheFramesThatSphinxFeDrops() throws Exception {
    Path wav = folder.resolve("pauses.wav");
    Path speech = folder.resolve("speech.wav");
    Path noise = folder.resolve("noise.wav");
    run("sox", sample(), speech, "pad 2 1.5 repeat 1");
    run("sox", "-R", speech, noise, "synth whitenoise vol 0.002");
    run("sox", "-R -m", speech, noise, wav);
    Features features = ours(wav, US_ENGLISH);
    float[][] kept =
        IntStream.range(0, features.rows().length)
            .filter(frame -> !features.pauses().get(frame))
            .mapToObj(frame -> features.rows()[frame])
            .toArray(float[][]::new);
    assertThat(features.pauses().cardinality()).isGreaterThan(300);
    assertThat(difference(kept, sphinx(wav, US_ENGLISH))).isLessThan(6e-3);
  }
}
