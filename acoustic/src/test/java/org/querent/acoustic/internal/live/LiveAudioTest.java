package org.querent.acoustic.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.StoredScores;
import org.querent.acoustic.internal.audio.BufferStream;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.Moments;
import org.querent.acoustic.internal.kaldi.KaldiModel;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.acoustic.internal.sphinx.SphinxModel;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.io.internal.Cache;

class LiveAudioTest {
  private static final int RATE = 1000;
  private static final int HOP = 20;

  /** A "network" whose score for a frame is its first sample. It notes its longest input. */
  private static final class Echo implements AcousticModel {
    private int longest;

    @Override
    public int pdfCount() {
      return 1;
    }

    @Override
    public double frameShift() {
      return (double) HOP / RATE;
    }

    @Override
    public int sampleRate() {
      return RATE;
    }

    @Override
    public boolean normalizesBySpeaker(Features features) {
      return false;
    }

    @Override
    public Features features(SampleStream audio) {
      List<float[]> rows = new ArrayList<>();
      float[] sample = new float[1];
      for (int at = 0; audio.read(sample, 0, 1) > 0; at++) {
        if (at % HOP == 0) {
          rows.add(new float[] {sample[0] / SampleStream.FULL_SCALE});
        }
      }
      longest = Math.max(longest, rows.size());
      return new Features("", rows.toArray(new float[0][]), 1, new BitSet(), new BitSet(), false);
    }

    @Override
    public AcousticScores scores(Features features, Moments speaker) {
      return new StoredScores(features.matrix());
    }
  }

  private static List<float[]> collect(Consumer<Consumer<AcousticScores>> source) {
    List<float[]> rows = new ArrayList<>();
    source.accept(
        scores -> {
          for (int frame = 0; frame < scores.frames(); frame++) {
            rows.add(new float[scores.width()]);
            scores.logLikelihoods(frame, rows.get(rows.size() - 1));
          }
        });
    return rows;
  }

  private static List<float[]> live(AcousticModel model, float[] samples, int rate, int largest) {
    Random random = new Random(largest);
    return collect(
        sink -> {
          LiveAudio audio = new LiveAudio(model, "audio", rate, sink);
          for (int at = 0, size; at < samples.length; at += size) {
            size = Math.min(random.nextInt(largest + 1), samples.length - at);
            audio.accept(new BufferStream("audio", FloatBuffer.wrap(samples, at, size), rate));
          }
          audio.finish();
        });
  }

  private static float[] noise(int length, double size) {
    Random random = new Random(length);
    float[] samples = new float[length];
    for (int i = 0; i < length; i++) {
      samples[i] = (float) (size * random.nextGaussian());
    }
    return samples;
  }

  private static AcousticModel sphinx() {
    Cache cache = Cache.standard();
    return SphinxModel.load(Bundled.acousticModel(cache), cache, Progress.NONE);
  }

  private static AcousticModel kaldi() {
    return KaldiModel.load(TestData.shared("kaldi/system/final.mdl"));
  }

  private static void checkChunks(AcousticModel model) {
    FloatBuffer speech = Audio.read(TestData.root().resolve("samples/window.wav")).samples();
    float[] samples = new float[Math.min(speech.remaining(), 30_001)];
    speech.get(samples);
    for (int rate : new int[] {11_025, 16_000, 44_100}) {
      List<float[]> whole = live(model, samples, rate, 1 << 20);
      assertThat(whole).hasSize(model.scores(Audio.of(samples, rate)).frames());
      for (int largest : new int[] {1, 700}) {
        assertThat(
                Arrays.deepEquals(live(model, samples, rate, largest).toArray(), whole.toArray()))
            .isTrue();
      }
    }
    for (int length : new int[] {0, 1, 399, 410, 600}) {
      assertThat(live(model, noise(length, 0.1), 16_000, 50))
          .hasSize(model.scores(Audio.of(noise(length, 0.1), 16_000)).frames());
    }
  }

  @Test
  void sphinxScoresDoNotDependOnTheChunks() {
    checkChunks(sphinx());
  }

  @Test
  void kaldiScoresDoNotDependOnTheChunks() {
    checkChunks(kaldi());
  }

  @Test
  void anOpenMicrophoneInAQuietRoomIsSilence() {
    AcousticModel model = kaldi();
    for (double size : new double[] {0, 0.01}) {
      for (float[] row : live(model, noise(64_000, size), 16_000, 1600)) {
        int best = 0;
        for (int pdf = 0; pdf < row.length; pdf++) {
          best = row[pdf] > row[best] ? pdf : best;
        }
        assertThat(model.silencePdfs()).contains(best);
      }
    }
  }

  @Test
  void windowsAndPiecesGiveEachFrameOnceFromBoundedAudio() {
    for (int length : new int[] {0, 30, 1500, 2490, 40_000, 40_001, 200_017}) {
      float[] samples = noise(length, 0.1);
      Object[] expected =
          IntStream.iterate(0, at -> at < length, at -> at + HOP)
              .mapToObj(at -> new float[] {samples[at]})
              .toArray();
      Echo model = new Echo();
      assertThat(live(model, samples, RATE, 300).toArray()).isEqualTo(expected);
      assertThat(model.longest * model.frameShift()).isLessThan(5);

      SampleStream sound = new BufferStream("audio", FloatBuffer.wrap(samples), RATE);
      assertThat(collect(sink -> LongAudio.score(model, sound, sink)).toArray())
          .isEqualTo(expected);
      assertThat(model.longest * model.frameShift()).isLessThanOrEqualTo(40);
    }
  }

  @Test
  void aLongRecordingIsCutInItsPauses() {
    float[] samples = noise(100 * RATE, 0.1);
    for (int pause = 14; pause < 100; pause += 14) {
      for (int at = pause * RATE; at < pause * RATE + 600; at++) {
        samples[at] /= 30;
      }
    }
    List<Integer> ends = new ArrayList<>(List.of(0));
    LongAudio.score(
        new Echo(),
        new BufferStream("audio", FloatBuffer.wrap(samples), RATE),
        piece -> ends.add(ends.get(ends.size() - 1) + piece.frames() * HOP));
    assertThat(ends.subList(1, ends.size() - 1))
        .hasSizeGreaterThan(4)
        .allMatch(end -> end % (14 * RATE) > 200 && end % (14 * RATE) < 400);
  }
}
