package org.querent.wfst.ops;

import static org.querent.wfst.Fst.EPSILON;

import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.internal.PairTable;

/**
 * Composition with the epsilon-sequencing filter (Allauzen, Riley and Schalkwyk, 2010): between two
 * matched labels the left side takes its empty moves first and the right side after it. Each pair
 * of paths so gives exactly one path, and the result is right in both semirings.
 *
 * <p>At a pair of states with d and D arcs, d &le; D, matching takes O(d log D).
 */
public final class Compose {
  private final Fst left;
  private final Fst right;
  private final FstBuilder out = new FstBuilder();

  /** The right state is complemented where the left side must wait for a matched label. */
  private final PairTable states = new PairTable();

  private Compose(Fst left, Fst right) {
    this.left = left;
    this.right = right;
  }

  /**
   * The trimmed transducer that feeds the output of {@code left} to {@code right}. Arcs need not be
   * sorted, but a side that is not sorted on the shared labels gets copied.
   */
  public static Fst compose(Fst left, Fst right) {
    if (left.start() == Fst.NO_STATE || right.start() == Fst.NO_STATE) {
      return new FstBuilder().build();
    }
    Fst product = new Compose(ArcSort.byOutput(left), ArcSort.byInput(right)).run();
    return Connect.connect(product);
  }

  private Fst run() {
    out.setStart(state(left.start(), right.start()));
    for (int s = 0; s < states.size(); s++) {
      expand(s);
    }
    return out.build();
  }

  private void expand(int s) {
    int l = states.first(s);
    boolean leftWaits = states.second(s) < 0;
    int r = leftWaits ? ~states.second(s) : states.second(s);
    out.setFinal(s, left.finalWeight(l) + right.finalWeight(r));

    int leftEnd = left.endArc(l);
    int rightEnd = right.endArc(r);
    int a = seekLeft(left.firstArc(l), leftEnd, EPSILON + 1);
    int b = seekRight(right.firstArc(r), rightEnd, EPSILON + 1);
    for (int e = left.firstArc(l); e < a && !leftWaits; e++) {
      out.addArc(s, left.input(e), EPSILON, left.weight(e), state(left.target(e), r));
    }
    boolean leftCanWait = a < leftEnd || left.isFinal(l);
    for (int e = right.firstArc(r); e < b && leftCanWait; e++) {
      int next = a > left.firstArc(l) ? ~right.target(e) : right.target(e);
      out.addArc(s, EPSILON, right.output(e), right.weight(e), state(l, next));
    }
    while (a < leftEnd && b < rightEnd) {
      int label = left.output(a);
      if (label < right.input(b)) {
        a = seekLeft(a + 1, leftEnd, right.input(b));
      } else if (label > right.input(b)) {
        b = seekRight(b + 1, rightEnd, label);
      } else {
        for (int m = b; m < rightEnd && right.input(m) == label; m++) {
          int next = state(left.target(a), right.target(m));
          out.addArc(s, left.input(a), right.output(m), left.weight(a) + right.weight(m), next);
        }
        a++;
      }
    }
  }

  private int seekLeft(int from, int to, int label) {
    return seek(left, true, from, to, label);
  }

  private int seekRight(int from, int to, int label) {
    return seek(right, false, from, to, label);
  }

  /** The first arc of {@code [from, to)} whose label is at least {@code label}, else {@code to}. */
  private static int seek(Fst fst, boolean byOutput, int from, int to, int label) {
    int low = from;
    int high = to;
    // The first probe is the next arc, which is the answer wherever both sides are dense.
    for (int probe = from; low < high; probe = (low + high) >>> 1) {
      if ((byOutput ? fst.output(probe) : fst.input(probe)) < label) {
        low = probe + 1;
      } else {
        high = probe;
      }
    }
    return low;
  }

  private int state(int l, int r) {
    int id = states.intern(l, r);
    out.ensureStates(id + 1);
    return id;
  }
}
