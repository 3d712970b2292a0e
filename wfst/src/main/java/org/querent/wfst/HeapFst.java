package org.querent.wfst;

/** A transducer in three arrays. An arc's four fields lie together, so it costs one cache miss. */
final class HeapFst extends Fst {
  /** Input, output, the bits of the weight, target: the order of OpenFst's files. */
  static final int ARC_INTS = 4;

  private final float[] finalWeights;
  private final int[] firstArcs;
  private final int[] arcs;

  /** {@code firstArcs} has one more entry than there are states. */
  HeapFst(int start, float[] finalWeights, int[] firstArcs, int[] arcs) {
    super(start, finalWeights.length, firstArcs[finalWeights.length]);
    this.finalWeights = finalWeights;
    this.firstArcs = firstArcs;
    this.arcs = arcs;
  }

  @Override
  public float finalWeight(int state) {
    return finalWeights[state];
  }

  @Override
  public int firstArc(int state) {
    return firstArcs[state];
  }

  @Override
  public int endArc(int state) {
    return firstArcs[state + 1];
  }

  @Override
  public int input(int arc) {
    return arcs[arc * ARC_INTS];
  }

  @Override
  public int output(int arc) {
    return arcs[arc * ARC_INTS + 1];
  }

  @Override
  public float weight(int arc) {
    return Float.intBitsToFloat(arcs[arc * ARC_INTS + 2]);
  }

  @Override
  public int target(int arc) {
    return arcs[arc * ARC_INTS + 3];
  }
}
