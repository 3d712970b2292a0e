package org.querent.wfst.ops;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;

/**
 * The cheapest successful path. Weights may be negative, but no successful path may touch a cycle
 * of negative cost. O(VE) at worst, and usually near E.
 */
public final class ShortestPath {
  private ShortestPath() {}

  /**
   * The path as a chain: arc i leads from state i to state i + 1, and the last state has the final
   * weight. It has no state if {@code fst} accepts nothing.
   */
  public static Fst shortestPath(Fst fst) {
    Fst trimmed = Connect.connect(fst);
    if (trimmed.start() == Fst.NO_STATE) {
      return trimmed;
    }
    Relaxation search = Relaxation.fromStart(trimmed, Semiring.TROPICAL);
    int end = 0;
    for (int s = 1; s < trimmed.stateCount(); s++) {
      if (search.distance(s) + trimmed.finalWeight(s)
          < search.distance(end) + trimmed.finalWeight(end)) {
        end = s;
      }
    }
    IntArrayList backwards = new IntArrayList();
    for (int s = end; s != trimmed.start(); s = sourceOf(trimmed, search.lastArc(s))) {
      if (backwards.size() == trimmed.stateCount()) {
        throw new IllegalArgumentException("the transducer has a cycle of negative cost");
      }
      backwards.add(search.lastArc(s));
    }
    int length = backwards.size();
    FstBuilder path = new FstBuilder().ensureStates(length + 1).setStart(0);
    for (int i = 0; i < length; i++) {
      int a = backwards.popInt();
      path.addArc(i, trimmed.input(a), trimmed.output(a), trimmed.weight(a), i + 1);
    }
    return path.setFinal(length, trimmed.finalWeight(end)).build();
  }

  private static int sourceOf(Fst fst, int arc) {
    int low = 0;
    int high = fst.stateCount() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (fst.endArc(middle) <= arc) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
