package org.querent.acoustic.internal.features;

import java.util.BitSet;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Matrix;

/**
 * The feature vectors of an utterance, which nothing changes once they are made.
 *
 * @param source what to call the utterance in a message
 * @param pauses the frames to leave out of the mean
 * @param silent the frames that certainly hold no speech
 * @param stored whether they were read from a file, and so may be final already
 */
public record Features(
    String source, float[][] rows, int width, BitSet pauses, BitSet silent, boolean stored) {
  /** A larger value would overflow a squared distance. */
  private static final float MAX_VALUE = 1e12f;

  /** Features that another program computed. */
  public static Features of(Matrix matrix, String source) {
    float[][] rows = matrix.toArray();
    for (int frame = 0; frame < rows.length; frame++) {
      for (float value : rows[frame]) {
        if (!(Math.abs(value) <= MAX_VALUE)) {
          throw new QuerentException(source, "frame " + frame, "a feature is " + value);
        }
      }
    }
    return new Features(source, rows, matrix.columns(), new BitSet(), new BitSet(), true);
  }

  /** The error for a model that takes other widths; {@code raw} is 0 if it takes no raw ones. */
  public QuerentException wrongWidth(int raw, int finished) {
    String wanted = (raw == 0 ? "" : raw + " raw or ") + finished + " final ones";
    return new QuerentException(
        source, "the features have a width of " + width + ", and the model takes " + wanted);
  }

  public Matrix matrix() {
    return Matrix.of(rows, width);
  }
}
