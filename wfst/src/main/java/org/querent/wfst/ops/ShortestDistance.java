package org.querent.wfst.ops;

import java.util.Arrays;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;

/**
 * The semiring sum over all paths to or from each state; infinity where there is none. Weights may
 * be negative, but the sums must be finite: no cycle of negative cost, and in the log semiring no
 * cycles whose probabilities reach 1. O(VE) at worst in the tropical semiring, and usually near E.
 */
public final class ShortestDistance {
  private ShortestDistance() {}

  /** For each state, the sum over the paths from the start to it. */
  public static double[] fromStart(Fst fst, Semiring semiring) {
    return distances(Relaxation.fromStart(fst, semiring), fst.stateCount());
  }

  /** For each state, the sum over the paths from it to an end, final weights included. */
  public static double[] toFinal(Fst fst, Semiring semiring) {
    Relaxation search = new Relaxation(reversedArcs(fst), semiring, arc -> true);
    for (int s = fst.stateCount() - 1; s >= 0; s--) {
      search.addSource(s, fst.finalWeight(s));
    }
    search.run();
    return distances(search, fst.stateCount());
  }

  /** The sum over all successful paths. */
  public static double total(Fst fst, Semiring semiring) {
    Fst trimmed = Connect.connect(fst);
    Relaxation search = Relaxation.fromStart(trimmed, semiring);
    double sum = Double.POSITIVE_INFINITY;
    for (int s = 0; s < trimmed.stateCount(); s++) {
      sum = semiring.plus(sum, search.distance(s) + trimmed.finalWeight(s));
    }
    return sum;
  }

  private static double[] distances(Relaxation search, int stateCount) {
    double[] distances = new double[stateCount];
    Arrays.setAll(distances, search::distance);
    return distances;
  }

  private static Fst reversedArcs(Fst fst) {
    FstBuilder out = new FstBuilder().ensureStates(fst.stateCount());
    for (int s = 0; s < fst.stateCount(); s++) {
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        out.addArc(fst.target(a), fst.input(a), fst.output(a), fst.weight(a), s);
      }
    }
    return out.build();
  }
}
