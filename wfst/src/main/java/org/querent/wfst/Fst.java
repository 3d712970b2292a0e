package org.querent.wfst;

/**
 * An immutable weighted transducer, safe to share between threads. States and arcs are numbered
 * from 0, and the arcs that leave a state are consecutive:
 *
 * <pre>{@code
 * for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
 *   visit(fst.input(a), fst.output(a), fst.weight(a), fst.target(a));
 * }
 * }</pre>
 */
public abstract sealed class Fst permits HeapFst, MappedFst {
  /** The empty label. */
  public static final int EPSILON = 0;

  /** The start of a transducer that has none, and so accepts nothing. */
  public static final int NO_STATE = -1;

  /** The final weight of a state that is not final: the zero of both semirings. */
  public static final float NOT_FINAL = Float.POSITIVE_INFINITY;

  private final int start;
  private final int stateCount;
  private final int arcCount;

  Fst(int start, int stateCount, int arcCount) {
    this.start = start;
    this.stateCount = stateCount;
    this.arcCount = arcCount;
  }

  /** The start state, or {@link #NO_STATE}. */
  public final int start() {
    return start;
  }

  /** The number of states. */
  public final int stateCount() {
    return stateCount;
  }

  /** The number of arcs of all states together. */
  public final int arcCount() {
    return arcCount;
  }

  /** Whether a path may end in {@code state}. */
  public final boolean isFinal(int state) {
    return finalWeight(state) != NOT_FINAL;
  }

  /** The cost of ending in {@code state}, or {@link #NOT_FINAL}. */
  public abstract float finalWeight(int state);

  /** The first arc that leaves {@code state}. */
  public abstract int firstArc(int state);

  /** One more than the last arc that leaves {@code state}. */
  public abstract int endArc(int state);

  /** The input label of an arc. */
  public abstract int input(int arc);

  /** The output label of an arc. */
  public abstract int output(int arc);

  /** The cost of an arc. */
  public abstract float weight(int arc);

  /** The state that an arc enters. */
  public abstract int target(int arc);

  @Override
  public final String toString() {
    return "Fst of " + stateCount + " states and " + arcCount + " arcs";
  }
}
