package org.querent.acoustic.internal.sphinx;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.querent.acoustic.Checks.all;
import static org.querent.acoustic.Checks.sample;
import static org.querent.acoustic.Checks.samples;
import static org.querent.acoustic.Checks.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.features.Features;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.io.internal.Cache;
import org.querent.io.internal.kaldi.Matrix;

class SphinxModelTest {
  private static final String TINY_MDEF =
      """
      0.3
      3 n_base
      2 n_tri
      10 n_state_map
      5 n_tied_state
      3 n_tied_ci_state
      1 n_tied_tmat
      # base left right position attribute matrix senones
      +N+ - - - filler 0 0 N
      A - - - n/a 0 1 N
      SIL - - - filler 0 2 N
      A A A e n/a 0 3 N
      A SIL SIL s n/a 0 4 N
      """;

  private static Path bundled;
  private static SphinxModel model;
  private static ModelDefinition definition;

  @TempDir Path folder;

  @BeforeAll
  static void load() {
    bundled = Bundled.acousticModel(Cache.standard());
    model = SphinxModel.load(bundled, Cache.standard(), Progress.NONE);
    definition = ModelDefinition.read(bundled);
  }

  private static Path debian() {
    Path path = Path.of("/usr/share/pocketsphinx/model/en-us/en-us");
    TestData.require(Files.exists(path), "pocketsphinx-en-us is not installed");
    return path;
  }

  private static int best(float[] scores) {
    int best = 0;
    for (int senone = 0; senone < scores.length; senone++) {
      assertThat(Float.isFinite(scores[senone])).isTrue();
      best = scores[senone] > scores[best] ? senone : best;
    }
    return best;
  }

  @Test
  void theBinaryMdefIsTheTextOne() {
    ModelDefinition binary = ModelDefinition.read(debian());
    assertThat(binary.phones()).isEqualTo(definition.phones()).hasSize(42);
    Random random = new Random(1);
    for (int round = 0; round < 3000; round++) {
      int[] phones = random.ints(3, 0, 42).toArray();
      WordPosition position = WordPosition.values()[round % 4];
      assertThat(binary.senones(binary.hmm(phones[0], phones[1], phones[2], position)))
          .isEqualTo(definition.senones(definition.hmm(phones[0], phones[1], phones[2], position)));
    }
  }

  @Test
  void aSendumpScoresAsTheFullWeightsDo() {
    Audio audio = Audio.read(sample());
    float[] exact = all(model.scores(audio))[100];
    float[] rounded =
        all(SphinxModel.load(debian(), Cache.standard(), Progress.NONE).scores(audio))[100];
    // Each of three streams is off by at most one step of 0.1024 and half a step of 0.063.
    assertThat(rounded).containsExactly(exact, within(0.41f));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "100, 0", "16000, 0", "1, 100", "500, 100", "48000, 1", "48000, 3000"})
  void silenceAndSteadyNoiseFavourSilence(int length, int loudness) {
    Random random = new Random(1);
    short[] noise = new short[length];
    for (int i = 0; i < length; i++) {
      noise[i] = (short) Math.round(loudness * random.nextGaussian());
    }
    float[][] scores = all(model.scores(Audio.of(noise, 16000)));
    assertThat(scores).isNotEmpty();
    assertThat(best(scores[scores.length / 2])).isIn(96, 97, 98);
    assertThat(definition.senones(definition.silence())).containsExactly(96, 97, 98);
  }

  @Test
  void noiseLongAfterAClickIsSilenceButSoftSpeechAfterLoudIsNot() {
    Random random = new Random(1);
    float[] noise = new float[64000];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) random.nextGaussian() * (i / 100 == 9 ? 0.3f : 0.001f);
    }
    assertThat(best(all(model.scores(Audio.of(noise, 16000)))[300])).isIn(96, 97, 98);
    float[] speech = samples(Audio.read(sample()));
    float[] twice = Arrays.copyOf(speech, 2 * speech.length);
    for (int i = 0; i < speech.length; i++) {
      twice[speech.length + i] = speech[i] / 100;
    }
    assertThat(model.features(stream(Audio.of(twice, 16000))).silent().nextSetBit(400))
        .isNegative();
  }

  @Test
  void digitalSilenceAfterSpeechKeepsItsFramesAndLeavesTheScores() {
    float[] speech = samples(Audio.read(sample()));
    float[][] plain = all(model.scores(Audio.of(speech, 16000)));
    float[][] padded =
        all(model.scores(Audio.of(Arrays.copyOf(speech, speech.length + 160_000), 16000)));
    assertThat(padded).hasNumberOfRows(plain.length + 1000);
    assertThat(best(padded[plain.length + 500])).isIn(96, 97, 98);
    int senone = best(plain[100]);
    assertThat(padded[100][senone]).isCloseTo(plain[100][senone], within(0.5f));
  }

  private void writeArray(String name, int[] sizes, float... values) throws IOException {
    byte[] header = "s3\nversion 1.0\nendhdr\n".getBytes(US_ASCII);
    ByteBuffer out = ByteBuffer.allocate(header.length + 4 * (2 + sizes.length + values.length));
    out.put(header).putInt(0x11223344);
    Arrays.stream(sizes).forEach(out::putInt);
    out.putInt(values.length).asFloatBuffer().put(values);
    Files.write(folder.resolve(name), out.array());
  }

  /** A continuous model with two Gaussians of one dimension for each senone, after an LDA. */
  private void writeTinyModel() throws IOException {
    Files.writeString(folder.resolve("mdef"), TINY_MDEF);
    Files.writeString(folder.resolve("feat.params"), "-ncep 2 -cmn none -model cont");
    writeArray("feature_transform", new int[] {1, 1, 6}, 1, 0, 10, 0, 100, 0);
    writeArray("means", new int[] {5, 1, 2, 1}, 0, 0, 1, 1, 2, 2, 3, 3, 4, 900);
    writeArray("variances", new int[] {5, 1, 2, 1}, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1);
    writeArray("mixture_weights", new int[] {5, 1, 2}, 1, 1, 1, 1, 1, 1, 1, 1, 25, 75);
    writeArray("transition_matrices", new int[] {1, 1, 2}, 30, 10);
  }

  private float[][] scoreTinyModel() {
    float[][] cepstra = {{1, 0}, {1, 0}, {1, 0}, {1, 0}, {1, 0}, {1.1f, 0}, {1.02f, 0}};
    SphinxModel tiny = SphinxModel.load(folder, new Cache(folder.resolve("cache")), Progress.NONE);
    return all(tiny.scores(Features.of(Matrix.of(cepstra, 2), "cepstra"), null));
  }

  @Test
  void aContinuousModelWithATransform() throws IOException {
    writeTinyModel();
    // At frame 3 the delta is 0.1 and the second delta 0.02, which the transform maps to 4.
    float[] scores = scoreTinyModel()[3];
    double peak = -0.5 * Math.log(2 * Math.PI);
    assertThat((double) scores[4]).isCloseTo(peak + Math.log(0.25), within(0.04));
    assertThat((double) scores[1]).isCloseTo(peak - 4.5, within(0.04));
    var matrices = TransitionMatrices.read(folder, ModelDefinition.read(folder));
    assertThat((double) matrices.cost(0, 0, 1)).isCloseTo(Math.log(4), within(1e-6));
    Files.writeString(folder.resolve("feat.params"), "-ncep 2 -warp_params 1.1");
    assertThatThrownBy(this::scoreTinyModel).hasMessageContainingAll("feat.params", "-warp_params");
  }

  @Test
  void aMissingTriphoneFallsBackAsInPocketSphinx() throws IOException {
    writeTinyModel();
    ModelDefinition tiny = ModelDefinition.read(folder);
    assertThat(tiny.senones(tiny.hmm(1, 1, 1, WordPosition.BEGIN))).containsExactly(3);
    assertThat(tiny.senones(tiny.hmm(1, 0, 2, WordPosition.INTERNAL))).containsExactly(4);
    assertThat(tiny.senones(tiny.hmm(1, 1, 2, WordPosition.BEGIN))).containsExactly(4);
    assertThat(tiny.senones(tiny.hmm(1, 1, 2, WordPosition.END))).containsExactly(1);
  }

  @Test
  @Fuzzing
  void damageIsNamed() throws Exception {
    writeTinyModel();
    for (String name : new String[] {"feat.params", "means", "variances", "feature_transform"}) {
      assertThat(Fuzz.of(folder.resolve(name)).quick(100).run(this::scoreTinyModel)).isPositive();
    }
    Executable hmms = () -> TransitionMatrices.read(folder, ModelDefinition.read(folder));
    Path mdef = folder.resolve("mdef");
    assertThat(Fuzz.of(mdef).quick(100).run(hmms)).isPositive();
    assertThat(Fuzz.of(folder.resolve("transition_matrices")).quick(100).run(hmms)).isPositive();
    Path counts = folder.resolve("mixture_weights");
    assertThat(Fuzz.of(counts).quick(100).run(() -> MixtureWeights.read(counts, 5))).isPositive();
    Path dump = Files.write(folder.resolve("sendump"), packedDump());
    assertThat(MixtureWeights.read(dump, 3).codes()).containsExactly(10, 20, 30);
    assertThat(Fuzz.of(dump).quick(100).run(() -> MixtureWeights.read(dump, 3))).isPositive();
  }

  @Test
  @Fuzzing
  void damageToABinaryDefinitionOrToNoiseWordsIsNamed() throws IOException {
    ByteBuffer out = ByteBuffer.allocate(110).put("FDMB".getBytes(US_ASCII));
    // The version and an empty description; then two base phones and one triphone of one state.
    Arrays.stream(new int[] {1, 0, 2, 3, 1, 2, 3, 1, 3, 3, 0, 1}).forEach(out::putInt);
    out.put("A\0SIL\0\0\0".getBytes(US_ASCII));
    Arrays.stream(new int[] {0, 0, 0, 1, 0, 1 << 24, 2, 0, 1, 3}).forEach(out::putInt);
    Path mdef = Files.write(folder.resolve("mdef"), out.putInt(1).putChar((char) 2).array());
    ModelDefinition tiny = ModelDefinition.read(folder);
    assertThat(tiny.senones(tiny.hmm(0, 0, 1, WordPosition.INTERNAL))).containsExactly(2);
    assertThat(Fuzz.of(mdef).run(() -> ModelDefinition.read(folder))).isPositive();
    Path noises = Files.writeString(folder.resolve("noisedict"), "<s> SIL\n[NOISE] +NSN+\n");
    assertThat(Fuzz.of(noises).run(() -> NoiseDictionary.read(folder))).isPositive();
  }

  private static byte[] packedDump() {
    ByteBuffer out = ByteBuffer.allocate(200);
    for (String line :
        new String[] {"cluster_count 16\0", "cluster_bits 4\0", "mixture_count 1\0", ""}) {
      out.putInt(line.length()).put(line.getBytes(US_ASCII));
    }
    out.put(Arrays.copyOf(new byte[] {0, 10, 20, 30}, 16)).put((byte) 0x21).put((byte) 0x03);
    return Arrays.copyOf(out.array(), out.position());
  }
}
