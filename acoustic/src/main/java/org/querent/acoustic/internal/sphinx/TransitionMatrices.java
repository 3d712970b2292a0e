package org.querent.acoustic.internal.sphinx;

import java.nio.file.Path;
import org.querent.io.QuerentException;

/**
 * The HMM transition probabilities of a Sphinx model. The emitting states count from 0, which is
 * the entry, and the state after the last of them is the exit.
 */
public final class TransitionMatrices {
  private static final double FLOOR = 1e-4;

  private final int states;
  private final float[] costs;

  private TransitionMatrices(int states, float[] costs) {
    this.states = states;
    this.costs = costs;
  }

  /**
   * Reads the file {@code transition_matrices} of a model folder, and checks it against the mdef.
   */
  public static TransitionMatrices read(Path folder, ModelDefinition definition) {
    Path file = folder.resolve("transition_matrices");
    return BinaryFile.parseArray(
        file,
        in -> {
          int count = in.getInt();
          int states = in.getInt();
          int targets = in.getInt();
          float[] values = BinaryFile.floats(file, in, count, states, targets);
          boolean fits = targets == states + 1 && count >= definition.matrixCount();
          for (int hmm = 0; fits && hmm < definition.hmmCount(); hmm++) {
            fits = definition.senones(hmm).length == states;
          }
          if (!fits) {
            throw new QuerentException(file, "the matrices do not fit the phones of mdef");
          }
          for (int row = 0; row < values.length; row += targets) {
            toCosts(values, row, row + targets);
          }
          return new TransitionMatrices(states, values);
        });
  }

  /** The file holds counts. Those that are not zero get PocketSphinx's floor. */
  private static void toCosts(float[] values, int from, int to) {
    double total = 0;
    for (int i = from; i < to; i++) {
      total += Math.max(values[i], 0);
    }
    double floored = 0;
    for (int i = from; i < to; i++) {
      values[i] = values[i] > 0 ? (float) Math.max(values[i] / total, FLOOR) : 0;
      floored += values[i];
    }
    for (int i = from; i < to; i++) {
      values[i] = values[i] > 0 ? (float) Math.log(floored / values[i]) : Float.POSITIVE_INFINITY;
    }
  }

  /** The number of emitting states of every HMM. */
  public int states() {
    return states;
  }

  /** The negated natural log of a transition's probability, infinite if there is none. */
  public float cost(int matrix, int from, int to) {
    return costs[(matrix * states + from) * (states + 1) + to];
  }
}
