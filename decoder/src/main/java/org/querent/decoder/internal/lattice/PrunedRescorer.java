package org.querent.decoder.internal.lattice;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.correction.Correction;

/**
 * Rescoring that expands the most promising paths first, until a beam or a size is reached.
 *
 * <p>The old costs say little about what the new LM will charge. So a first pass corrects each arc
 * once, for the best history of its state, and those costs estimate the way to the end. Each new
 * state's most promising path is followed to the end at once, so the output is sound whenever the
 * expansion stops.
 */
final class PrunedRescorer {
  /** A state is looked at again when the way to it becomes cheaper by more than this. */
  private static final double IMPROVEMENT = 0.05;

  /** Bounds the work of looking again, as a multiple of the limit on arcs. */
  private static final int REVISITS = 8;

  /** A state of the input with a history. Its arcs are numbered from 0, and made on demand. */
  private static final class State {
    final int id;
    final int old;
    final int history;
    final @Nullable State[] targets;
    final float[] corrections;
    double forward;

    /** Its arcs are queued one at a time, by rank; this many have had their turn. */
    int tried;

    int version;

    State(int id, int old, int history, int arcs, double forward) {
      this.id = id;
      this.old = old;
      this.history = history;
      this.forward = forward;
      targets = new State[arcs];
      corrections = new float[arcs];
    }
  }

  private record Task(double cost, State state, int version) implements Comparable<Task> {
    @Override
    public int compareTo(Task other) {
      return Double.compare(cost, other.cost);
    }
  }

  private final Lattice lattice;
  private final Correction correction;
  private final Scales scales;
  private final int startHistory;

  /** The estimated cost from the source of each arc, over it, to the end. */
  private final double[] promise;

  /** The arcs of each state, the most promising first. */
  private final int[] ranked;

  private final Long2ObjectOpenHashMap<State> states = new Long2ObjectOpenHashMap<>();
  private final PriorityQueue<Task> queue = new PriorityQueue<>();
  private final LatticeBuilder output;
  private final State end;

  PrunedRescorer(Lattice lattice, Correction correction, Scales scales) {
    this.lattice = lattice;
    this.correction = correction;
    this.scales = scales;
    startHistory = correction.start();
    output = LatticeBuilder.derivedFrom(lattice);
    end = new State(LatticeBuilder.END, lattice.end(), 0, 0, Double.POSITIVE_INFINITY);
    promise = new double[lattice.arcCount()];
    ranked = new int[lattice.arcCount()];
    estimate();
  }

  private void estimate() {
    double[] forward = new double[lattice.stateCount()];
    int[] history = new int[lattice.stateCount()];
    Arrays.fill(forward, 1, forward.length, Double.POSITIVE_INFINITY);
    history[0] = startHistory;
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        long step = Rescorer.step(lattice, correction, history[state], arc);
        promise[arc] = scales.cost(lattice, arc) + Correction.cost(step);
        if (forward[state] + promise[arc] < forward[lattice.target(arc)]) {
          forward[lattice.target(arc)] = forward[state] + promise[arc];
          history[lattice.target(arc)] = Correction.next(step);
        }
      }
    }
    double[] toEnd = new double[lattice.stateCount()];
    for (int state = lattice.end() - 1; state >= 0; state--) {
      int first = lattice.firstArc(state);
      int last = lattice.firstArc(state + 1);
      for (int arc = first; arc < last; arc++) {
        promise[arc] += toEnd[lattice.target(arc)];
        ranked[arc] = arc;
      }
      IntArrays.quickSort(ranked, first, last, (a, b) -> Double.compare(promise[a], promise[b]));
      toEnd[state] = promise[ranked[first]];
    }
  }

  Rescorer.Result run(double beam, int maxArcs) {
    State start = state(0, startHistory, 0);
    // Estimates are compared with estimates, so that their common bias does not move the beam.
    double cutoff = promise[ranked[0]] + beam;
    long turns = 0;
    for (State state = start; state != null; state = nextTurn(cutoff)) {
      if (output.arcCount() >= maxArcs || turns > (long) REVISITS * maxArcs) {
        return new Rescorer.Result(output.build(), true);
      }
      for (State on = state; on != null; turns++) {
        on = takeArc(on);
      }
    }
    return new Rescorer.Result(output.build(), false);
  }

  private @Nullable State nextTurn(double cutoff) {
    while (!queue.isEmpty() && queue.element().cost <= cutoff) {
      Task task = queue.remove();
      if (task.version == task.state.version) {
        return task.state;
      }
    }
    return null;
  }

  /** Takes a state's next arc, and gives its target if that is new. */
  private @Nullable State takeArc(State from) {
    int rank = from.tried++;
    enqueue(from);
    int arc = ranked[lattice.firstArc(from.old) + rank];
    State to = from.targets[rank];
    if (to == null) {
      long step = Rescorer.step(lattice, correction, from.history, arc);
      from.corrections[rank] = Correction.cost(step);
      to = state(lattice.target(arc), Correction.next(step), Double.POSITIVE_INFINITY);
      from.targets[rank] = to;
      output.copyArc(from.id, to.id, lattice, arc, lattice.graphCost(arc) + Correction.cost(step));
    }
    double forward = from.forward + scales.cost(lattice, arc) + from.corrections[rank];
    if (to.id == end.id || forward >= to.forward - IMPROVEMENT) {
      return null;
    }
    boolean isNew = to.targets[0] == null;
    to.forward = forward;
    if (isNew) {
      return to;
    }
    to.tried = 0;
    to.version++;
    enqueue(to);
    return null;
  }

  private void enqueue(State state) {
    if (state.tried < state.targets.length) {
      double cost = state.forward + promise[ranked[lattice.firstArc(state.old) + state.tried]];
      queue.add(new Task(cost, state, state.version));
    }
  }

  private State state(int old, int history, double forward) {
    long key = (long) old << 32 | history;
    State state = old == lattice.end() ? end : states.get(key);
    if (state == null) {
      int arcs = lattice.firstArc(old + 1) - lattice.firstArc(old);
      state = new State(states.size(), old, history, arcs, forward);
      states.put(key, state);
    }
    return state;
  }
}
