package org.querent.wfst.ops;

import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/**
 * Keeps the states and arcs that lie on a path of finite cost from the start to a final state.
 * States keep their order. O(V + E).
 */
public final class Connect {
  private static final byte REACHED = 1;
  private static final byte USEFUL = 2;

  private Connect() {}

  /** The trimmed transducer, which has no state if {@code fst} accepts nothing. */
  public static Fst connect(Fst fst) {
    if (fst.start() == Fst.NO_STATE) {
      return new FstBuilder().build();
    }
    byte[] marks = mark(fst);
    int[] renumbered = new int[fst.stateCount()];
    int count = 0;
    for (int s = 0; s < marks.length; s++) {
      renumbered[s] = marks[s] == USEFUL ? count++ : Fst.NO_STATE;
    }
    if (count == fst.stateCount() && allPassable(fst)) {
      return fst;
    }
    FstBuilder out = new FstBuilder().ensureStates(count).setStart(renumbered[fst.start()]);
    for (int s = 0; s < marks.length; s++) {
      if (marks[s] == USEFUL) {
        out.setFinal(renumbered[s], fst.finalWeight(s));
        for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
          int target = renumbered[fst.target(a)];
          if (target != Fst.NO_STATE && isPassable(fst, a)) {
            out.addArc(renumbered[s], fst.input(a), fst.output(a), fst.weight(a), target);
          }
        }
      }
    }
    return out.build();
  }

  private static byte[] mark(Fst fst) {
    byte[] marks = new byte[fst.stateCount()];
    int[] queue = new int[fst.stateCount()];
    int size = 0;
    queue[size++] = fst.start();
    marks[fst.start()] = REACHED;
    for (int i = 0; i < size; i++) {
      for (int a = fst.firstArc(queue[i]); a < fst.endArc(queue[i]); a++) {
        if (marks[fst.target(a)] == 0 && isPassable(fst, a)) {
          marks[fst.target(a)] = REACHED;
          queue[size++] = fst.target(a);
        }
      }
    }
    size = 0;
    for (int s = 0; s < marks.length; s++) {
      if (marks[s] == REACHED && fst.isFinal(s)) {
        marks[s] = USEFUL;
        queue[size++] = s;
      }
    }
    IncomingArcs incoming = new IncomingArcs(fst);
    for (int i = 0; i < size; i++) {
      for (int entry = incoming.first(queue[i]); entry < incoming.end(queue[i]); entry++) {
        int source = incoming.source(entry);
        if (marks[source] == REACHED && isPassable(fst, incoming.arc(entry))) {
          marks[source] = USEFUL;
          queue[size++] = source;
        }
      }
    }
    return marks;
  }

  private static boolean allPassable(Fst fst) {
    for (int a = 0; a < fst.arcCount(); a++) {
      if (!isPassable(fst, a)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isPassable(Fst fst, int arc) {
    return fst.weight(arc) != Float.POSITIVE_INFINITY;
  }
}
