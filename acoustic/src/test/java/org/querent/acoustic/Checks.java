package org.querent.acoustic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.querent.acoustic.internal.audio.BufferStream;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.io.TestData;
import org.querent.io.internal.kaldi.MatrixReader;
import org.querent.io.internal.kaldi.TableReader;

/** What the tests of this module share. */
public final class Checks {
  private Checks() {}

  public static Path sample() {
    return TestData.root().resolve("samples/window.wav");
  }

  /** The utterance whose stages Kaldi has written to the shared tables. */
  public static Path kaldiUtterance() {
    return TestData.shared("speech/clean/19-198-0000.flac");
  }

  public static float[][] kaldiTable(String name) {
    String file = TestData.shared("kaldi/tables/" + name).toString();
    try (var table = TableReader.open(file, MatrixReader.INSTANCE, false)) {
      return table.next().value().toArray();
    }
  }

  public static SampleStream stream(Audio audio) {
    return new BufferStream("audio", audio.samples(), audio.sampleRate());
  }

  public static float[] samples(Audio audio) {
    float[] samples = new float[audio.samples().remaining()];
    audio.samples().get(samples);
    return samples;
  }

  public static float[][] all(AcousticScores scores) {
    float[][] rows = new float[scores.frames()][scores.width()];
    for (int frame = 0; frame < rows.length; frame++) {
      scores.logLikelihoods(frame, rows[frame]);
    }
    return rows;
  }

  /** The largest difference between matrices of one shape; NaN if either holds one. */
  public static double difference(float[][] ours, float[][] theirs) {
    assertThat(ours).hasDimensions(theirs.length, theirs[0].length);
    double largest = 0;
    for (int row = 0; row < ours.length; row++) {
      for (int i = 0; i < ours[row].length; i++) {
        largest = Math.max(largest, Math.abs(ours[row][i] - theirs[row][i]));
      }
    }
    return largest;
  }

  /** Runs a peer. A string argument is split at spaces, and a path is not. */
  public static void run(String program, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(TestData.program(program).toString()));
    for (Object argument : arguments) {
      command.addAll(
          argument instanceof String text
              ? List.of(text.split(" "))
              : List.of(argument.toString()));
    }
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes());
    assertThat(process.waitFor()).as(output).isZero();
  }
}
