package org.querent.acoustic.internal.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.querent.acoustic.Checks.all;
import static org.querent.acoustic.Checks.difference;
import static org.querent.acoustic.TinyNetwork.HOP;
import static org.querent.acoustic.TinyNetwork.KERNEL;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.acoustic.TinyNetwork;
import org.querent.acoustic.internal.StoredScores;
import org.querent.acoustic.internal.features.Features;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Matrix;
import org.tukaani.xz.XZ;

class CtcModelTest {
  private static final int TOKENS = 24;
  private static final CtcModel STORED = CtcModel.withoutNetwork(TOKENS, 0, 0.02);

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final float[][] filters = gaussians(TOKENS, KERNEL, 0.1);
  private final float[] biases = new float[TOKENS];

  private float[][] gaussians(int rows, int columns, double size) {
    float[][] values = new float[rows][columns];
    for (float[] row : values) {
      for (int i = 0; i < columns; i++) {
        row[i] = (float) (size * random.nextGaussian());
      }
    }
    return values;
  }

  /** Logits in which the column {@code blank} wins two frames of three. */
  private float[][] logits(int frames, int blank) {
    float[][] logits = gaussians(frames, TOKENS, 2);
    for (int frame = 0; frame < frames; frame++) {
      logits[frame][frame % 3 == 0 ? 5 + frame / 3 % 15 : blank] += 12;
    }
    return logits;
  }

  private static float[][] map(float[][] rows, DoubleUnaryOperator function) {
    float[][] mapped = new float[rows.length][rows[0].length];
    for (int i = 0; i < rows.length * rows[0].length; i++) {
      int width = rows[0].length;
      mapped[i / width][i % width] = (float) function.applyAsDouble(rows[i / width][i % width]);
    }
    return mapped;
  }

  private static float[][] logSoftmax(float[][] logits) {
    return Arrays.stream(logits)
        .map(
            row -> {
              double sum = 0;
              for (float logit : row) {
                sum += Math.exp(logit);
              }
              double total = sum;
              return map(new float[][] {row}, x -> x - Math.log(total))[0];
            })
        .toArray(float[][]::new);
  }

  private static Matrix matrix(float[][] rows) {
    return Matrix.of(rows, rows[0].length);
  }

  private static float[][] read(float[][] rows) {
    return all(STORED.supplied(new StoredScores(matrix(rows)), "u"));
  }

  private CtcModel network(String name, boolean masked, String settings) throws IOException {
    biases[0] = 4;
    TinyNetwork.write(folder.resolve(name), filters, biases, masked);
    Files.writeString(folder.resolve("preprocessor_config.json"), settings);
    return CtcModel.open(folder, TOKENS, 0);
  }

  private float[][] convolve(float[] samples) {
    float[][] logits = new float[(samples.length - KERNEL) / HOP + 1][TOKENS];
    for (int frame = 0; frame < logits.length; frame++) {
      for (int token = 0; token < TOKENS; token++) {
        double sum = biases[token];
        for (int i = 0; i < KERNEL; i++) {
          sum += filters[token][i] * samples[frame * HOP + i];
        }
        logits[frame][token] = (float) sum;
      }
    }
    return logSoftmax(logits);
  }

  @Test
  void logitsLogProbabilitiesAndProbabilitiesGiveTheSame() {
    float[][] logits = logits(50, 0);
    float[][] wanted = logSoftmax(logits);
    for (float[][] form :
        new float[][][] {logits, map(logits, x -> x + 100), wanted, map(wanted, Math::exp)}) {
      assertThat(difference(read(form), wanted)).isLessThan(2e-5);
    }
    float[][] certain = new float[1][TOKENS];
    certain[0][3] = 1;
    assertThat(read(certain)[0][3]).isZero();
    assertThat(read(certain)[0][4]).isBetween(-40f, -30f);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 2})
  void log10IsConvertedAndNoOtherFormIsTakenForIt(double sharpness) {
    float[][] logits = map(logits(300, 0), x -> sharpness * x);
    float[][] wanted = logSoftmax(logits);
    float[][] log10 = map(wanted, x -> x / Math.log(10));
    assertThat(difference(read(log10), wanted)).isLessThan(1e-4);

    float[][] padded = Arrays.copyOf(log10, 330);
    Arrays.fill(padded, 300, 330, new float[TOKENS]);
    assertThat(difference(Arrays.copyOf(read(padded), 300), wanted)).isLessThan(1e-4);

    for (float[] row : wanted) {
      float best = Float.NEGATIVE_INFINITY;
      for (float score : row) {
        best = Math.max(best, score);
      }
      double shift = best;
      float[][] alone = {row};
      assertThat(difference(read(alone), alone)).isLessThan(1e-4);
      assertThat(difference(read(map(alone, x -> x - shift)), alone)).isLessThan(1e-4);
    }
  }

  @Test
  void badScoresAreNamed() {
    float[][] logits = logits(50, 0);
    for (float bad : new float[] {Float.NaN, Float.POSITIVE_INFINITY}) {
      logits[7][3] = bad;
      assertThatThrownBy(() -> read(logits))
          .hasMessage("u: frame 7: the score in column 3 is " + bad);
    }
    Arrays.fill(logits[7], Float.NEGATIVE_INFINITY);
    assertThatThrownBy(() -> read(logits)).hasMessageContaining("frame 7: every score is minus");
    assertThatThrownBy(() -> read(new float[9][25])).hasMessageContainingAll("25 col", "24 tokens");
    assertThatThrownBy(() -> read(logits(50, 23))).hasMessageContaining("23 looks like the blank");
    assertThatThrownBy(() -> STORED.scores(Features.of(matrix(logits(5, 0)), "u"), null))
        .hasMessageContaining("not --features");
    assertThatThrownBy(() -> STORED.scores(Audio.of(new short[800], 16000)))
        .hasMessageContaining("no model.onnx");
  }

  @Test
  void aWrongBlankIsNamedThoughAMarkWinsSomeFrames() {
    float[][] logits = logits(90, 23);
    for (int frame = 0; frame < logits.length; frame += 5) {
      logits[frame][3] = 30;
    }
    AcousticScores scores = new StoredScores(matrix(logits));
    int[] marks = {3};
    assertThatThrownBy(
            () -> STORED.withColumns(new Columns(4, marks), Progress.NONE).supplied(scores, "u"))
        .hasMessageContaining("23 looks like the blank");
    assertThat(
            STORED
                .withColumns(new Columns(23, marks), Progress.NONE)
                .supplied(scores, "u")
                .frames())
        .isEqualTo(90);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, TOKENS, 90})
  void transposedScoresAreKnown(int frames) {
    Matrix scores = matrix(logits(frames, 0));
    assertThat(STORED.isTransposed(scores)).isFalse();
    assertThat(STORED.isTransposed(scores.transposed())).isTrue();
  }

  /** A window has 480,000 samples, and the next starts 400,000 later. */
  @ParameterizedTest
  @ValueSource(ints = {400, 480_000, 480_001, 880_000, 1_000_123})
  void windowsGiveTheFramesOfOneRun(int length) throws IOException {
    CtcModel model = network("model.onnx", false, "{\"do_normalize\": false}").withThreads(1);
    float[] samples = gaussians(1, length, 0.3)[0];
    assertThat(difference(all(model.scores(Audio.of(samples, 16000))), convolve(samples)))
        .isLessThan(1e-4);
  }

  @Test
  void theWaveformIsNormalizedMaskedAndResampled() throws IOException {
    CtcModel model = network("onnx/model.onnx", true, "\ufeff{\"sampling_rate\": 8000}");
    float[][] unit = {new float[8000]};
    for (int i = 0; i < 8000; i++) {
      unit[0][i] = (float) (Math.sqrt(2) * Math.sin(i * Math.PI / 25));
    }
    float[] quiet = map(unit, x -> 0.2 + x / 10)[0];
    assertThat(difference(all(model.scores(Audio.of(quiet, 8000))), convolve(unit[0])))
        .isLessThan(1e-3);
    assertThat(model.frameShift()).isEqualTo(0.04);
    assertThat(model.scores(Audio.of(quiet, 16000)).frames()).isEqualTo(12);
    assertThat(model.scores(Audio.of(new short[399], 8000)).frames()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model.onnx | not a network | model.onnx: ONNX Runtime cannot load it
          model.onnx | version https://git-lfs.github.com | git lfs pull
          config.json | {"conv_kernel": [400], "conv_stride": [160]} | one for each 160
          config.json | {"conv_stride": [5, 0]} | conv_stride takes whole numbers
          config.json | {"conv_stride": [5 | config.json: line 1: the JSON is damaged
          preprocessor_config.json | {"feature_size": 80} | takes spectra
          """)
  void aBadFolderIsNamed(String name, String content, String cause) throws IOException {
    network("model.onnx", false, "{}");
    Files.writeString(folder.resolve(name), content);
    Audio second = Audio.of(new short[16000], 16000);
    assertThatThrownBy(() -> CtcModel.open(folder, TOKENS, 0).scores(second))
        .isInstanceOf(QuerentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aTokenListOfTheWrongSizeIsNamed() throws IOException {
    network("model.onnx", false, "{}");
    assertThatThrownBy(() -> CtcModel.open(folder, 29, 0).scores(Audio.of(new short[800], 16000)))
        .hasMessageContaining("the network scores 24 tokens, and the token list has 29");
  }

  @Test
  void withoutOnnxRuntimeOneLineSaysSo() throws Exception {
    network("model.onnx", false, "{}");
    URL[] path =
        Stream.of(
                CtcModel.class,
                Matrix.class,
                JsonParser.class,
                XZ.class,
                CompressorInputStream.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Class<?> type = loader.loadClass(CtcModel.class.getName());
      Class<?> audio = loader.loadClass(Audio.class.getName());
      Object model =
          type.getMethod("open", Path.class, int.class, int.class).invoke(null, folder, TOKENS, 0);
      Object sound =
          audio.getMethod("of", short[].class, int.class).invoke(null, new short[800], 16000);
      Method scores = type.getMethod("scores", audio);
      assertThatThrownBy(() -> scores.invoke(model, sound))
          .cause()
          .hasMessageEndingWith("needs com.microsoft.onnxruntime:onnxruntime on the class path");
    }
  }

  @ParameterizedTest
  @Fuzzing
  @ValueSource(strings = {"config.json", "processor_config.json"})
  void damagedSettingsAreNamed(String name) throws IOException {
    String json =
        """
        { "conv_kernel": [ 10 , 3 ], "conv_stride": [ 5 , 64 ], "other": { "a": [ [ null ] ] },
          "add_adapter": true , "adapter_stride": 2 , "num_adapter_layers": 1 ,
          "feature_extractor": { "sampling_rate": 16000 , "do_normalize": true } }
        """;
    Fuzz fuzz = Fuzz.of(Files.writeString(folder.resolve(name), json));
    assertThat(fuzz.run(() -> assertThat(NetworkSettings.read(folder).hop()).isPositive()))
        .isPositive();
  }
}
