package org.querent.decoder.internal.ctc;

import java.util.Arrays;
import java.util.List;
import org.querent.acoustic.AcousticScores;

/** Scores in an array. */
record Frames(float[][] rows) implements AcousticScores {
  /** A frame for each of the names in {@code path}, in which that token is far ahead. */
  static Frames of(List<String> tokens, String path) {
    return new Frames(
        Arrays.stream(path.split(" "))
            .map(
                name -> {
                  float[] row = new float[tokens.size()];
                  Arrays.fill(row, -30);
                  row[tokens.indexOf(name)] = 0;
                  return row;
                })
            .toArray(float[][]::new));
  }

  @Override
  public int frames() {
    return rows.length;
  }

  @Override
  public int width() {
    return rows[0].length;
  }

  @Override
  public void logLikelihoods(int frame, float[] out) {
    System.arraycopy(rows[frame], 0, out, 0, width());
  }
}
