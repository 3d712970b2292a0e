package org.querent.decoder.internal.lattice;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/** The cheapest way from each state to the end, and what follows: best paths and pruning. */
public final class ShortestPaths {
  /** Keeps the best path within a beam of 0 although its cost is summed in two orders. */
  private static final double ROUNDING = 1e-9;

  private final Lattice lattice;
  private final Scales scales;
  private final double[] toEnd;
  private final int[] bestArc;

  /** Takes linear time. The lattice must not be empty. */
  public ShortestPaths(Lattice lattice, Scales scales) {
    if (lattice.isEmpty()) {
      throw new LatticeException("the lattice is empty");
    }
    this.lattice = lattice;
    this.scales = scales;
    toEnd = new double[lattice.stateCount()];
    bestArc = new int[lattice.stateCount()];
    for (int state = lattice.end() - 1; state >= 0; state--) {
      double best = Double.POSITIVE_INFINITY;
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        double cost = toEndBy(arc);
        if (cost < best) {
          best = cost;
          bestArc[state] = arc;
        }
      }
      toEnd[state] = best;
    }
  }

  /** The cost of the best path from a state to the end. */
  public double toEnd(int state) {
    return toEnd[state];
  }

  /** The cost of the best path to the end that begins with this arc. */
  public double toEndBy(int arc) {
    return scales.cost(lattice, arc) + toEnd[lattice.target(arc)];
  }

  /** The first arc of the best path from a state to the end. */
  public int bestArc(int state) {
    return bestArc[state];
  }

  /** The cost of the best path from the start to each state. */
  public double[] fromStart() {
    double[] costs = new double[lattice.stateCount()];
    Arrays.fill(costs, 1, costs.length, Double.POSITIVE_INFINITY);
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        double cost = costs[state] + scales.cost(lattice, arc);
        if (cost < costs[lattice.target(arc)]) {
          costs[lattice.target(arc)] = cost;
        }
      }
    }
    return costs;
  }

  public LatticePath best() {
    IntArrayList arcs = new IntArrayList();
    complete(arcs, 0);
    return LatticePath.of(lattice, arcs.elements(), arcs.size());
  }

  /**
   * The path that shares {@code shared} arcs with another, takes {@code arc}, then the best way.
   */
  private record Detour(double cost, int parent, int shared, int arc)
      implements Comparable<Detour> {
    @Override
    public int compareTo(Detour other) {
      return Double.compare(cost, other.cost);
    }
  }

  /**
   * Up to {@code count} paths by rising cost. Their words differ if the lattice is deterministic.
   * Each is a detour from an earlier one, so the work follows the output even if all costs tie.
   */
  public List<LatticePath> best(int count) {
    List<IntArrayList> found = new ArrayList<>();
    List<LatticePath> paths = new ArrayList<>();
    PriorityQueue<Detour> detours = new PriorityQueue<>();
    IntArrayList arcs = new IntArrayList();
    double cost = toEnd[0];
    int state = 0;
    while (true) {
      int fixed = arcs.size();
      complete(arcs, state);
      paths.add(LatticePath.of(lattice, arcs.elements(), arcs.size()));
      for (int i = fixed; i < arcs.size(); state = lattice.target(arcs.getInt(i++))) {
        for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
          if (arc != bestArc[state]) {
            detours.add(new Detour(cost + (toEndBy(arc) - toEnd[state]), found.size(), i, arc));
          }
        }
      }
      found.add(arcs);
      if (paths.size() >= count || detours.isEmpty()) {
        return paths;
      }
      Detour next = detours.remove();
      arcs = new IntArrayList(found.get(next.parent).elements(), 0, next.shared);
      arcs.add(next.arc);
      cost = next.cost;
      state = lattice.target(next.arc);
    }
  }

  /** The arcs that lie on a path within {@code beam} of the best. */
  public Lattice pruned(double beam) {
    double[] fromStart = fromStart();
    double cutoff = toEnd[0] + beam + ROUNDING * (1 + Math.abs(toEnd[0]));
    boolean[] kept = new boolean[lattice.arcCount()];
    int count = 0;
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        kept[arc] = fromStart[state] + toEndBy(arc) <= cutoff;
      }
    }
    for (int state = 0; state != lattice.end(); state = lattice.target(bestArc[state])) {
      kept[bestArc[state]] = true;
    }
    for (boolean keep : kept) {
      count += keep ? 1 : 0;
    }
    if (count == kept.length) {
      return lattice;
    }
    LatticeBuilder builder = LatticeBuilder.derivedFrom(lattice);
    builder.reserve(count);
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        if (kept[arc]) {
          int to = lattice.target(arc) == lattice.end() ? LatticeBuilder.END : lattice.target(arc);
          builder.copyArc(state, to, lattice, arc, lattice.graphCost(arc));
        }
      }
    }
    return builder.build();
  }

  /** Appends the best path from {@code from} to the end. */
  public void complete(IntArrayList arcs, int from) {
    for (int state = from; state != lattice.end(); state = lattice.target(bestArc[state])) {
      arcs.add(bestArc[state]);
    }
  }
}
