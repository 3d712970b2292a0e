package org.querent.wfst.ops;

import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;

/**
 * Weight pushing: moves costs towards the start, and leaves the cost of each successful path as it
 * is. It has the preconditions and the complexity of {@link ShortestDistance}.
 */
public final class Push {
  private Push() {}

  /**
   * The trimmed transducer in which the paths from each state to an end sum to the semiring's one.
   * The start is the exception: the arcs that leave it carry the total weight, and any that enter
   * it take that off again.
   */
  public static Fst push(Fst fst, Semiring semiring) {
    Fst trimmed = Connect.connect(fst);
    if (trimmed.start() == Fst.NO_STATE) {
      return trimmed;
    }
    double[] potentials = ShortestDistance.toFinal(trimmed, semiring);
    potentials[trimmed.start()] = 0;
    return reweight(trimmed, potentials);
  }

  /** Lowers the cost of all paths from each state to an end by that state's potential. */
  static Fst reweight(Fst fst, double[] potentials) {
    FstBuilder out = new FstBuilder().ensureStates(fst.stateCount()).setStart(fst.start());
    for (int s = 0; s < fst.stateCount(); s++) {
      out.setFinal(s, (float) (fst.finalWeight(s) - potentials[s]));
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        double weight = fst.weight(a) + potentials[fst.target(a)] - potentials[s];
        out.addArc(s, fst.input(a), fst.output(a), (float) weight, fst.target(a));
      }
    }
    return out.build();
  }
}
