package org.querent.acoustic.internal.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.FloatBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResamplerTest {
  @ParameterizedTest
  @CsvSource({
    "44100, 440, 1", "44100, 7000, 1", "44100, 8100, 0", "48000, 15000, 0",
    "22050, 6000, 1", "8000, 3400, 1", "16001, 1000, 1", "192000, 3000, 1"
  })
  void aToneKeepsItsPhaseOrIsStopped(int rate, double hertz, double gain) {
    float[] tone = new float[rate];
    for (int i = 0; i < rate; i++) {
      tone[i] = (float) Math.sin(2 * Math.PI * hertz * i / rate);
    }
    SampleStream stream = Resampler.to(16000, new BufferStream("", FloatBuffer.wrap(tone), rate));
    float[] out = new float[17000];
    assertThat(stream.read(out, 0, out.length)).isEqualTo(16000);
    assertThat(stream.read(out, 0, 1)).isEqualTo(-1);
    double worst = 0;
    for (int i = 200; i < 15800; i++) {
      double wanted = gain * Math.sin(2 * Math.PI * hertz * i / 16000);
      worst = Math.max(worst, Math.abs(out[i] / SampleStream.FULL_SCALE - wanted));
    }
    assertThat(worst).isLessThan(5e-4);
  }
}
