package org.querent.acoustic.internal.kaldi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.querent.acoustic.Checks.all;
import static org.querent.acoustic.Checks.difference;
import static org.querent.acoustic.Checks.kaldiTable;
import static org.querent.acoustic.Checks.kaldiUtterance;
import static org.querent.acoustic.Checks.stream;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.Transitions;
import org.querent.acoustic.internal.features.Features;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.TestData;
import org.querent.io.internal.kaldi.Matrix;

class KaldiModelTest {
  private static final String TINY =
      """
      <TransitionModel> <Topology> <TopologyEntry> <ForPhones> 1 </ForPhones>
      <State> 0 <PdfClass> 0 <Transition> 0 0.5 <Transition> 1 0.5 </State> <State> 1 </State>
      </TopologyEntry> </Topology> <Triples> 1 1 0 0 </Triples>
      <LogProbs> [ 0 -0.7 -0.7 ] </LogProbs> </TransitionModel>
      <DIMENSION> 1 <NUMPDFS> 1 <DiagGMM> <WEIGHTS> [ 1 0 ]
      <MEANS_INVVARS> [
      8
      0 ] <INV_VARS> [
      4
      1 ] </DiagGMM>
      """;

  @TempDir Path folder;

  private static KaldiModel system() {
    return KaldiModel.load(TestData.shared("kaldi/system/final.mdl"));
  }

  private static Features stored(float[]... rows) {
    return Features.of(Matrix.of(rows, rows[0].length), "features");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void eachStageAgreesWithKaldi() {
    KaldiModel model = system();
    Audio audio = Audio.read(kaldiUtterance());
    float[][] mfcc = kaldiTable("mfcc.ark");
    float[][] features = kaldiTable("features.ark");
    float[][] scores = kaldiTable("loglikes.ark");
    var pipeline = new FeaturePipeline(TestData.shared("kaldi/system"));
    assertThat(difference(model.features(stream(audio)).rows(), mfcc)).isLessThan(3e-4);
    assertThat(difference(pipeline.apply(stored(mfcc), null).toArray(), features)).isLessThan(2e-5);
    assertThat(difference(all(model.scores(stored(features), null)), scores)).isLessThan(2e-4);
    assertThat(difference(all(model.scores(stored(mfcc), null)), scores)).isLessThan(2e-4);
    assertThat(difference(all(model.scores(audio)), scores)).isLessThan(1e-3);
    assertThatThrownBy(() -> model.scores(stored(new float[40]), null))
        .hasMessageContainingAll("width of 40", "13 raw or 39 final");
  }

  @Test
  void theFilterBankSumsToKaldisFirstCepstrum() throws IOException {
    var frontEnd = KaldiFrontEnd.filterBank(write("fbank.conf", "--dither=0 # off\n"));
    float[][] bands = frontEnd.features(stream(Audio.read(kaldiUtterance()))).rows();
    float[][] mfcc = kaldiTable("mfcc.ark");
    assertThat(bands).hasDimensions(mfcc.length, 23);
    for (int frame = 0; frame < mfcc.length; frame++) {
      double sum = 0;
      for (float band : bands[frame]) {
        sum += band;
      }
      assertThat(sum / Math.sqrt(23)).isCloseTo(mfcc[frame][0], within(2e-4));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "true, 399, 0",
    "true, 400, 1",
    "true, 719, 2",
    "false, 79, 0",
    "false, 80, 1",
    "false, 16000, 100"
  })
  void framesAreCountedAsInKaldiAndDitherRepeats(boolean snip, int samples, int frames)
      throws IOException {
    var frontEnd = KaldiFrontEnd.mfcc(write("mfcc.conf", "--snip-edges=" + snip));
    Audio audio = Audio.of(new short[samples], 16000);
    float[][] rows = frontEnd.features(stream(audio)).rows();
    assertThat(rows).hasNumberOfRows(frames).isDeepEqualTo(frontEnd.features(stream(audio)).rows());
  }

  @Test
  void splicingRepeatsTheEndsAndAnExtraColumnIsAnOffset() throws IOException {
    write("cmvn_opts", "--norm-vars=true");
    write("splice_opts", "--left-context=1 --right-context=1\n");
    write("final.mat", "[ 1 0 0 0\n 0 0 1 0\n 0 2 0 10 ]");
    assertThat(
            new FeaturePipeline(folder)
                .apply(stored(new float[] {3}, new float[] {7}), null)
                .toArray())
        .isDeepEqualTo(new float[][] {{-1, 1, 8}, {-1, 1, 12}});
  }

  @ParameterizedTest
  @CsvSource({
    "--no-such=1, --no-such=1 is unknown",
    "--vtln-warp=0.9, not supported",
    "--window-type=flat, povey",
    "--num-ceps=24, --num-ceps=24 must be a whole number from 1 to 23",
    "--use-energy=perhaps, true or false",
    "dither=0, expected --name=value"
  })
  void aBadOptionIsNamed(String option, String cause) {
    assertThatThrownBy(() -> KaldiFrontEnd.mfcc(write("mfcc.conf", option)))
        .hasMessageContainingAll("mfcc.conf", cause);
  }

  @Test
  void digitalSilenceFavoursSilence() {
    KaldiModel model = system();
    float[] frame = all(model.scores(Audio.of(new short[8000], 16000)))[20];
    Transitions transitions = model.transitions();
    for (int id = 1; id < transitions.size(); id++) {
      if (transitions.phone()[id] == 1) {
        assertThat(frame[transitions.pdf()[id]]).isZero();
      }
    }
    assertThat(frame[frame.length - 1]).isBetween(-100f, -1f);
  }

  @Test
  void aChainModelHasItsOwnSelfLoopPdfsAndFrameRate() throws IOException {
    Path file =
        Files.copy(TestData.shared("kaldi/chain/transitions.txt"), folder.resolve("final.mdl"));
    write("frame_subsampling_factor", "3\n");
    KaldiModel model = KaldiModel.load(file);
    assertThat(model.transitions().pdf()).containsExactly(0, 1, 0, 3, 2, 5, 4, 7, 6);
    assertThat(model.transitions().phone()).containsExactly(0, 1, 1, 2, 2, 3, 3, 4, 4);
    assertThat(model.transitions().selfLoop()).startsWith(false, true, false, true);
    assertThat(model.transitions().endsPhone()).startsWith(false, false, true, false);
    assertThat(model.frameShift()).isCloseTo(0.03, within(1e-9));
    assertThatThrownBy(() -> model.scores(Audio.of(new short[800], 16000)))
        .hasMessageContaining("--scores");
  }

  @Test
  @Fuzzing
  void aTextModelScoresAndItsDamageIsNamed() throws IOException {
    Path file = write("final.mdl", TINY);
    Features three = stored(new float[] {3});
    assertThat((double) all(KaldiModel.load(file).scores(three, null))[0][0])
        .isCloseTo(-2 - 0.5 * Math.log(2 * Math.PI * 0.25), within(1e-5));
    assertThat(Fuzz.of(file).quick(100).run(() -> all(KaldiModel.load(file).scores(three, null))))
        .isPositive();
  }

  @Test
  @Fuzzing
  void aBinaryModelScoresAndItsDamageIsNamed() throws IOException {
    String one = "\0\0\200\77";
    String model =
        String.join(
            "",
            "\0B<TransitionModel> <Topology> ",
            integers(1) + "\1\0\0\0" + integers(2) + "\377".repeat(4) + "\0".repeat(4),
            integers(1, 2, 0, 2, 0) + "\4" + one + integers(1) + "\4" + one + integers(0, 0),
            "</Topology> <Triples> " + integers(1, 1, 0, 0) + "</Triples> ",
            "<LogProbs> FV " + integers(3) + one.repeat(3) + "</LogProbs> </TransitionModel> ",
            "<DIMENSION> " + integers(1) + "<NUMPDFS> " + integers(1),
            "<DiagGMM> <WEIGHTS> FV " + integers(1) + one,
            "<MEANS_INVVARS> FM " + integers(1, 1) + one,
            "<INV_VARS> FM " + integers(1, 1) + one + "</DiagGMM> ");
    Path file = Files.writeString(folder.resolve("final.mdl"), model, StandardCharsets.ISO_8859_1);
    Features three = stored(new float[] {3});
    assertThat((double) all(KaldiModel.load(file).scores(three, null))[0][0])
        .isCloseTo(-2 - 0.5 * Math.log(2 * Math.PI), within(1e-5));
    assertThat(Fuzz.of(file).run(() -> all(KaldiModel.load(file).scores(three, null))))
        .isPositive();
  }

  /** Small integers in Kaldi's binary form, a character for each byte. */
  private static String integers(int... values) {
    StringBuilder bytes = new StringBuilder();
    Arrays.stream(values).forEach(value -> bytes.append("\4" + (char) value + "\0\0\0"));
    return bytes.toString();
  }
}
