package org.querent.decoder.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.BitSet;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;

/** Finds, once for each graph, the faults that would make a search wrong or endless. */
final class GraphChecks {
  /** Rounding can leave a cycle of cost 0 slightly negative. */
  private static final double TOLERANCE = 1e-5;

  /** Tables are sized by the highest word id, which one damaged arc can set. */
  private static final int MAX_WORDS = 1 << 26;

  private GraphChecks() {}

  /** Returns one more than the highest output label. */
  static int check(Fst fst, int labelCount, Object source) {
    if (fst.stateCount() == 0 || fst.start() < 0) {
      throw new QuerentException(source, "the graph has no start state");
    }
    int highestWord = 0;
    for (int state = 0; state < fst.stateCount(); state++) {
      checkWeight(fst.finalWeight(state), state, source);
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        checkWeight(fst.weight(arc), state, source);
        if (fst.input(arc) < 0 || fst.input(arc) >= labelCount) {
          throw new QuerentException(
              source,
              "state " + state,
              "the input label "
                  + fst.input(arc)
                  + " is not among the model's "
                  + (labelCount - 1)
                  + " transition ids; the graph was built for another model");
        }
        if (fst.output(arc) < 0 || fst.output(arc) >= MAX_WORDS) {
          throw new QuerentException(
              source,
              "state " + state,
              "the output label " + fst.output(arc) + " is no word id below the limit of 2^26");
        }
        highestWord = Math.max(highestWord, fst.output(arc));
      }
    }
    checkEmptyCycles(fst, source);
    return highestWord + 1;
  }

  private static void checkWeight(float weight, int state, Object source) {
    if (!(weight > Float.NEGATIVE_INFINITY)) {
      throw new QuerentException(source, "state " + state, "a weight is " + weight);
    }
  }

  /**
   * Bellman-Ford over the empty arcs from all states at once. A negative cycle shows as a cycle
   * among the parent links, which are searched after each round of as many steps as there are
   * states, so the fault is found long before the usual bound.
   */
  private static void checkEmptyCycles(Fst fst, Object source) {
    int states = fst.stateCount();
    double[] distance = new double[states];
    int[] parentPlusOne = new int[states];
    BitSet queued = new BitSet(states);
    IntArrayFIFOQueue queue = new IntArrayFIFOQueue();
    for (long step = 0; step < states || !queue.isEmpty(); step++) {
      int state = step < states ? (int) step : queue.dequeueInt();
      if (step >= states) {
        queued.clear(state);
      }
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        int target = fst.target(arc);
        if (fst.input(arc) == 0
            && distance[state] + fst.weight(arc) < distance[target] - TOLERANCE) {
          distance[target] = distance[state] + fst.weight(arc);
          parentPlusOne[target] = state + 1;
          if (!queued.get(target)) {
            queued.set(target);
            queue.enqueue(target);
          }
        }
      }
      if (step > states && step % states == 0) {
        checkParents(parentPlusOne, source);
      }
    }
  }

  private static void checkParents(int[] parentPlusOne, Object source) {
    int[] walk = new int[parentPlusOne.length];
    for (int first = 0; first < walk.length; first++) {
      int state = first;
      while (state >= 0 && walk[state] == 0) {
        walk[state] = first + 1;
        state = parentPlusOne[state] - 1;
      }
      if (state >= 0 && walk[state] == first + 1) {
        throw new QuerentException(
            source,
            "state " + state,
            "an epsilon cycle of negative cost passes here, so no path is the best");
      }
    }
  }
}
