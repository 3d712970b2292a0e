package org.querent.acoustic.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.acoustic.Checks.all;
import static org.querent.acoustic.Checks.sample;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.kaldi.KaldiModel;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.NumPy;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/** Damages each file of a tiny Kaldi system and of its data folder, and scores what is left. */
@Fuzzing
class InputsFuzzTest {
  private static final String MODEL =
      """
      <TransitionModel> <Topology> <TopologyEntry> <ForPhones> 1 </ForPhones>
      <State> 0 <PdfClass> 0 <Transition> 0 0.5 <Transition> 1 0.5 </State> <State> 1 </State>
      </TopologyEntry> </Topology> <Triples> 1 1 0 0 </Triples>
      <LogProbs> [ 0 -0.7 -0.7 ] </LogProbs> </TransitionModel>
      <DIMENSION> 2 <NUMPDFS> 1 <DiagGMM> <WEIGHTS> [ 1 ]
      <MEANS_INVVARS> [ 1 1 ] <INV_VARS> [ 1 1 ] </DiagGMM>
      """;

  private static final int WAV_HEADER = 44;
  private static final int WAV_SAMPLES = 2000;

  @TempDir Path folder;
  private final InputStream standardInput = System.in;

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text, StandardCharsets.ISO_8859_1);
  }

  @BeforeEach
  void writeSystem() throws IOException {
    System.setProperty("querent.ffmpeg", "no-ffmpeg");
    // Damage can leave a script line that names "-".
    System.setIn(InputStream.nullInputStream());
    write("final.mdl", MODEL);
    write("cmvn_opts", "--norm-means=true --norm-vars=true\n");
    write("delta_opts", "--delta-order=1 --delta-window=2\n");
    write("frame_subsampling_factor", "1\n");
    write(
        "mfcc.conf",
        """
        --num-ceps=1 # a comment
        --sample-frequency=16000
        --frame-length=25
        --frame-shift=10
        --num-mel-bins=5
        --low-freq=20
        --high-freq=-400
        --snip-edges=false
        --dither=1
        --preemphasis-coefficient=0.97
        --cepstral-lifter=22
        """);
    byte[] wav = Arrays.copyOf(Files.readAllBytes(sample()), WAV_HEADER + WAV_SAMPLES);
    ByteBuffer.wrap(wav).order(ByteOrder.LITTLE_ENDIAN).putInt(WAV_HEADER - 4, WAV_SAMPLES);
    String sound = new String(wav, StandardCharsets.ISO_8859_1);
    write("wav.ark", "a " + sound + "b " + sound);
    write("wav.scp", "r " + folder.resolve("wav.ark") + ":2\n");
    write("segments", "a r 0 0.05\nb r 0.01 -1 0\n");
    write("utt2spk", "a s\nb s\n");
    float[][] column = {{1}, {2}, {3}};
    Files.write(folder.resolve("a.npy"), NumPy.array(column));
    NumPy.archive(folder.resolve("a.npz"), Map.of("a", NumPy.array(column)), false);
    write("a.scp", "a " + folder.resolve("a.npy:0[0:1,0:0]") + "\nb " + folder.resolve("a.npz"));
  }

  @AfterEach
  void restore() {
    System.setIn(standardInput);
    System.clearProperty("querent.ffmpeg");
  }

  @ParameterizedTest
  @CsvSource({
    "mfcc.conf, wav.scp, AUDIO",
    "cmvn_opts, a.npy, FEATURES",
    "delta_opts, a.npy, FEATURES",
    "splice_opts, a.npy, FEATURES",
    "final.mat, a.npy, FEATURES",
    "frame_subsampling_factor, a.npy, SCORES",
    "wav.scp, wav.scp, AUDIO",
    "segments, wav.scp, AUDIO",
    "utt2spk, wav.scp, AUDIO",
    "wav.ark, wav.ark, AUDIO",
    "a.scp, a.scp, SCORES",
    "a.npy, a.npy, FEATURES"
  })
  void damageIsNamed(String damaged, String input, InputKind kind) throws IOException {
    if (damaged.equals("splice_opts") || damaged.equals("final.mat")) {
      write("splice_opts", "--left-context=1 --right-context=1\n");
      write("final.mat", "[ 1 0 0 0\n 0 2 1 10 ]\n");
    }
    Fuzz fuzz = Fuzz.of(folder.resolve(damaged)).quick(50);
    assertThat(fuzz.run(() -> score(folder.resolve(input), kind))).isPositive();
  }

  /** Goes through all utterances, and throws the last error. */
  private void score(Path input, InputKind kind) {
    AcousticModel model = KaldiModel.load(folder.resolve("final.mdl"));
    QuerentException failure = null;
    try (var utterances =
        new Utterances(List.of(input.toString()), kind, model, false, Progress.NONE)) {
      while (utterances.hasNext()) {
        try {
          all(utterances.next().scores());
        } catch (QuerentException e) {
          failure = e;
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
