package org.querent.wfst.ops;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntPredicate;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;

/**
 * Removes the arcs whose labels are both empty: each state takes over the other arcs of the states
 * that it reaches by them. Cycles of such arcs must have a finite sum, as for {@link
 * ShortestDistance}. The result can have O(VE) arcs.
 */
public final class RemoveEpsilons {
  private RemoveEpsilons() {}

  /** The equivalent, trimmed transducer without empty arcs. */
  public static Fst removeEpsilons(Fst fst, Semiring semiring) {
    Fst in = Connect.connect(fst);
    IntPredicate empty = a -> in.input(a) == Fst.EPSILON && in.output(a) == Fst.EPSILON;
    // A state that only empty arcs enter is about to be cut off, and needs no closure.
    boolean[] stays = new boolean[in.stateCount()];
    for (int a = 0; a < in.arcCount(); a++) {
      stays[in.target(a)] |= !empty.test(a);
    }
    Relaxation closure = new Relaxation(in, semiring, empty);
    FstBuilder out = new FstBuilder().ensureStates(in.stateCount()).setStart(in.start());
    for (int s = 0; s < in.stateCount(); s++) {
      if (!stays[s] && s != in.start()) {
        continue;
      }
      closure.clear();
      closure.addSource(s, 0);
      closure.run();
      IntArrayList reached = closure.reached();
      double finalWeight = Fst.NOT_FINAL;
      for (int i = 0; i < reached.size(); i++) {
        int via = reached.getInt(i);
        double distance = closure.distance(via);
        finalWeight = semiring.plus(finalWeight, distance + in.finalWeight(via));
        for (int a = in.firstArc(via); a < in.endArc(via); a++) {
          if (!empty.test(a)) {
            out.addArc(
                s, in.input(a), in.output(a), (float) (distance + in.weight(a)), in.target(a));
          }
        }
      }
      out.setFinal(s, (float) finalWeight);
    }
    return Connect.connect(out.build());
  }
}
