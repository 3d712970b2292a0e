package org.querent.wfst.ops;

import org.querent.wfst.Fst;

/** The arcs grouped by the state that they enter. An entry is a position in that order. */
final class IncomingArcs {
  private final int[] firsts;
  private final int[] arcs;
  private final int[] sources;

  IncomingArcs(Fst fst) {
    firsts = new int[fst.stateCount() + 2];
    arcs = new int[fst.arcCount()];
    sources = new int[fst.arcCount()];
    // Counts go two places up, so that filling leaves each state's first entry in its own place.
    for (int a = 0; a < fst.arcCount(); a++) {
      firsts[fst.target(a) + 2]++;
    }
    for (int i = 2; i < firsts.length; i++) {
      firsts[i] += firsts[i - 1];
    }
    for (int s = 0; s < fst.stateCount(); s++) {
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        int entry = firsts[fst.target(a) + 1]++;
        arcs[entry] = a;
        sources[entry] = s;
      }
    }
  }

  int first(int state) {
    return firsts[state];
  }

  int end(int state) {
    return firsts[state + 1];
  }

  int arc(int entry) {
    return arcs[entry];
  }

  int source(int entry) {
    return sources[entry];
  }
}
