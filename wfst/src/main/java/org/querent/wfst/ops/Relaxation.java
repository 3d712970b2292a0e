package org.querent.wfst.ops;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.querent.wfst.Fst;
import org.querent.wfst.Semiring;

/**
 * Mohri's generic shortest-distance algorithm, in rounds, over a chosen kind of arc. Weights may be
 * negative. One object serves many searches, each in time that follows the part that it reaches.
 */
final class Relaxation {
  private static final double ZERO = Double.POSITIVE_INFINITY;

  /** Rounds allowed beyond one for each state, for sums that converge slowly. */
  private static final int SPARE_ROUNDS = 1_000_000;

  private final Fst fst;
  private final Semiring semiring;
  private final IntPredicate follows;

  /** Smaller gains end the search. A cycle of cost 0 may be slightly negative as floats. */
  private final double tolerance;

  private final double[] distance;

  /** What has arrived at a state since it was last expanded; not zero just while it is queued. */
  private final double[] residual;

  private final int[] lastArc;
  private final IntArrayList reached = new IntArrayList();
  private IntArrayList queue = new IntArrayList();
  private IntArrayList round = new IntArrayList();

  Relaxation(Fst fst, Semiring semiring, IntPredicate follows) {
    this.fst = fst;
    this.semiring = semiring;
    this.follows = follows;
    tolerance = semiring == Semiring.TROPICAL ? 1e-6 : 1e-9;
    distance = new double[fst.stateCount()];
    residual = new double[fst.stateCount()];
    lastArc = new int[fst.stateCount()];
    Arrays.fill(distance, ZERO);
    Arrays.fill(residual, ZERO);
  }

  /** The distances from the start over all arcs. */
  static Relaxation fromStart(Fst fst, Semiring semiring) {
    Relaxation search = new Relaxation(fst, semiring, arc -> true);
    if (fst.start() != Fst.NO_STATE) {
      search.addSource(fst.start(), 0);
    }
    search.run();
    return search;
  }

  /** Forgets the last search. */
  void clear() {
    for (int i = 0; i < reached.size(); i++) {
      distance[reached.getInt(i)] = ZERO;
    }
    reached.clear();
  }

  void addSource(int state, double weight) {
    arrive(state, weight, -1);
  }

  void run() {
    int[] marked = {};
    double[] marks = {};
    for (int rounds = 1; !queue.isEmpty(); rounds++) {
      IntArrayList spare = round;
      round = queue;
      queue = spare;
      queue.clear();
      for (int i = 0; i < round.size(); i++) {
        expand(round.getInt(i));
      }
      if (allGained(marked, marks) || rounds - SPARE_ROUNDS > reached.size()) {
        throw new IllegalArgumentException(
            semiring == Semiring.TROPICAL
                ? "the transducer has a cycle of negative cost"
                : "the probabilities of the transducer's cycles have no finite sum");
      }
      if (rounds >= 16 && Integer.bitCount(rounds) == 1) {
        marked = queue.toIntArray();
        marks = Arrays.stream(marked).mapToDouble(s -> residual[s]).toArray();
      }
    }
  }

  /** The states with a distance: the sources, then each other after one that leads to it. */
  IntArrayList reached() {
    return reached;
  }

  double distance(int state) {
    return distance[state];
  }

  /** The arc that last improved {@code state}, or -1 for a source. */
  int lastArc(int state) {
    return lastArc[state];
  }

  private void expand(int state) {
    double weight = residual[state];
    residual[state] = ZERO;
    for (int a = fst.firstArc(state); a < fst.endArc(state); a++) {
      if (follows.test(a)) {
        arrive(fst.target(a), weight + fst.weight(a), a);
      }
    }
  }

  private void arrive(int state, double weight, int arc) {
    double sum = semiring.plus(distance[state], weight);
    if (sum < distance[state] - tolerance) {
      if (distance[state] == ZERO) {
        reached.add(state);
      }
      if (residual[state] == ZERO) {
        queue.add(state);
      }
      distance[state] = sum;
      residual[state] = semiring.plus(residual[state], weight);
      lastArc[state] = arc;
    }
  }

  /**
   * All that happens after a round descends from the states then queued. If each of them has since
   * got back more than it held, that repeats without end. This shows divergence in far fewer rounds
   * than the V of Bellman and Ford.
   */
  private boolean allGained(int[] marked, double[] marks) {
    for (int i = 0; i < marked.length; i++) {
      boolean gained =
          semiring == Semiring.TROPICAL
              ? distance[marked[i]] < marks[i]
              : residual[marked[i]] <= marks[i];
      if (!gained) {
        return false;
      }
    }
    return marked.length > 0;
  }
}
