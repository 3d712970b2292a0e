package org.querent.decoder.internal.lattice;

import java.util.BitSet;

/**
 * Follows the arcs without a word from a subset, up to the states where a word or the end comes
 * next. One Viterbi pass in state order does it, and strings are spelled out only for those states.
 */
final class EpsilonClosure {
  private final Lattice lattice;
  private final double acousticScale;
  private final BitSet pending;
  private final double[] graph;
  private final double[] acoustic;
  private final int[] frames;

  /** The arc by which a state was reached, or the complement of the element that it began as. */
  private final int[] via;

  private final int[] previous;

  EpsilonClosure(Lattice lattice, double acousticScale) {
    this.lattice = lattice;
    this.acousticScale = acousticScale;
    int states = lattice.stateCount();
    // A bit past the last state ends each scan, and spares BitSet its search for the highest bit.
    pending = new BitSet(states + 1);
    pending.set(states);
    graph = new double[states];
    acoustic = new double[states];
    frames = new int[states];
    via = new int[states];
    previous = new int[states];
  }

  void expand(Subset from, Subset.Draft into) {
    int open = from.size();
    for (int i = 0; i < open; i++) {
      int state = from.states[i];
      pending.set(state);
      graph[state] = from.graph[i];
      acoustic[state] = from.acoustic[i];
      frames[state] = from.frames(i);
      via[state] = ~i;
    }
    int end = lattice.end();
    for (int state = from.states[0]; open > 0; open--) {
      state = pending.nextSetBit(state);
      pending.clear(state);
      boolean boundary = false;
      for (int arc = lattice.firstArc(state), last = lattice.firstArc(state + 1);
          arc < last;
          arc++) {
        int to = lattice.target(arc);
        if (lattice.word(arc) != 0 || to == end) {
          boundary = true;
          continue;
        }
        double graphCost = graph[state] + lattice.graphCost(arc);
        double acousticCost = acoustic[state] + lattice.acousticCost(arc);
        if (!pending.get(to)) {
          pending.set(to);
          open++;
        } else if (graphCost - graph[to] + acousticScale * (acousticCost - acoustic[to]) >= 0) {
          continue;
        }
        graph[to] = graphCost;
        acoustic[to] = acousticCost;
        frames[to] = frames[state] + lattice.frames(arc);
        via[to] = arc;
        previous[to] = state;
      }
      if (boundary) {
        emit(state, from, into);
      }
    }
  }

  private void emit(int last, Subset from, Subset.Draft into) {
    int at = into.add(last, graph[last], acoustic[last], frames[last]);
    int[] labels = into.labels();
    int state = last;
    for (; via[state] >= 0; state = previous[state]) {
      int arc = via[state];
      int offset = at + frames[previous[state]];
      for (int i = lattice.frames(arc) - 1; i >= 0; i--) {
        labels[offset + i] = lattice.label(arc, i);
      }
    }
    System.arraycopy(from.labels, from.bounds[~via[state]], labels, at, frames[state]);
  }
}
