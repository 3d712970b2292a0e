package org.querent.wfst;

import org.querent.io.internal.MappedFile;

/**
 * The two tables of an OpenFst const file, read in place. A state is its final weight, its first
 * arc, and its counts of arcs, of input epsilons and of output epsilons. An arc is its input,
 * output, weight and target. Each field has 32 bits.
 */
final class MappedFst extends Fst {
  static final long STATE_BYTES = 20;
  static final long ARC_BYTES = 16;

  private final MappedFile file;
  private final long states;
  private final long arcs;

  /** {@code states} and {@code arcs} are the offsets of the tables. */
  MappedFst(int start, int stateCount, int arcCount, MappedFile file, long states, long arcs) {
    super(start, stateCount, arcCount);
    this.file = file;
    this.states = states;
    this.arcs = arcs;
  }

  @Override
  public float finalWeight(int state) {
    return file.getFloat(states + state * STATE_BYTES);
  }

  @Override
  public int firstArc(int state) {
    return file.getInt(states + state * STATE_BYTES + 4);
  }

  @Override
  public int endArc(int state) {
    return firstArc(state) + file.getInt(states + state * STATE_BYTES + 8);
  }

  @Override
  public int input(int arc) {
    return file.getInt(arcs + arc * ARC_BYTES);
  }

  @Override
  public int output(int arc) {
    return file.getInt(arcs + arc * ARC_BYTES + 4);
  }

  @Override
  public float weight(int arc) {
    return file.getFloat(arcs + arc * ARC_BYTES + 8);
  }

  @Override
  public int target(int arc) {
    return file.getInt(arcs + arc * ARC_BYTES + 12);
  }
}
