package org.querent.decoder.internal.lattice.draw;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;

/**
 * Draws a lattice as a railway: the best path runs straight through, and each further path, best
 * first, adds a siding on the nearest lane that is free along its length. A state's column is the
 * longest way to it. A stretch of a lane has one owner, so words never overlap.
 */
public final class LatticeDrawing {
  private static final int LANE = 30;
  private static final int BEND = 22;
  private static final int MARGIN = 24;
  private static final int CHARACTER = 8;
  private static final int UNPLACED = Integer.MIN_VALUE;

  private final Lattice lattice;
  private final IntFunction<String> words;
  private final ShortestPaths paths;
  private final int[] source;
  private final double[] behindBest;
  private final int[] column;
  private final int[] stateLane;
  private final int[] arcLane;

  private LatticeDrawing(Lattice lattice, Scales scales, IntFunction<String> words) {
    this.lattice = lattice;
    this.words = words;
    paths = new ShortestPaths(lattice, scales);
    source = new int[lattice.arcCount()];
    behindBest = behindBest(lattice, paths);
    column = new int[lattice.stateCount()];
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        source[arc] = state;
        column[lattice.target(arc)] = Math.max(column[lattice.target(arc)], column[state] + 1);
      }
    }
    stateLane = new int[lattice.stateCount()];
    arcLane = new int[lattice.arcCount()];
    Arrays.fill(stateLane, 1, lattice.end(), UNPLACED);
    Arrays.fill(arcLane, UNPLACED);
    assignLanes();
  }

  /** The best paths that have at most {@code maxArcs} arcs together, or else the very best. */
  public static Lattice thinned(Lattice lattice, Scales scales, int maxArcs) {
    if (lattice.arcCount() <= maxArcs) {
      return lattice;
    }
    ShortestPaths paths = new ShortestPaths(lattice, scales);
    double[] behind = behindBest(lattice, paths);
    Arrays.sort(behind);
    return paths.pruned(behind[maxArcs] - 1e-4 - 1e-8 * Math.abs(paths.toEnd(0)));
  }

  public static String svg(
      String title, Lattice lattice, Scales scales, IntFunction<String> words) {
    return new LatticeDrawing(lattice, scales, words).draw(title);
  }

  /** For each arc, how much the best path through it costs more than the best of all. */
  private static double[] behindBest(Lattice lattice, ShortestPaths paths) {
    double[] fromStart = paths.fromStart();
    double[] behind = new double[lattice.arcCount()];
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        behind[arc] = Math.max(0, fromStart[state] + paths.toEndBy(arc) - paths.toEnd(0));
      }
    }
    return behind;
  }

  private void assignLanes() {
    List<BitSet> taken = new ArrayList<>();
    placeSiding(paths.bestArc(0), taken);
    List<Integer> waiting = new ArrayList<>(IntStream.range(0, arcLane.length).boxed().toList());
    waiting.sort(Comparator.comparingDouble(arc -> behindBest[arc]));
    while (!waiting.isEmpty()) {
      for (int arc : waiting) {
        if (arcLane[arc] == UNPLACED && stateLane[source[arc]] != UNPLACED) {
          placeSiding(arc, taken);
        }
      }
      waiting.removeIf(arc -> arcLane[arc] != UNPLACED);
    }
  }

  /** Places an arc, and the best way on from it to a state that has a place. */
  private void placeSiding(int first, List<BitSet> taken) {
    IntArrayList arcs = IntArrayList.of(first);
    int to = lattice.target(first);
    while (stateLane[to] == UNPLACED) {
      arcs.add(paths.bestArc(to));
      to = lattice.target(paths.bestArc(to));
    }
    int from = source[first];
    int lane = (stateLane[from] + stateLane[to]) / 2;
    for (int step = 1; ; step++) {
      // Lanes 0, -1, 1, -2 and so on are stored in that order, and tried so around the first.
      int index = lane >= 0 ? 2 * lane : -2 * lane - 1;
      while (taken.size() <= index) {
        taken.add(new BitSet());
      }
      if (taken.get(index).get(column[from], column[to]).isEmpty()) {
        taken.get(index).set(column[from], column[to]);
        break;
      }
      lane += step % 2 == 1 ? -step : step;
    }
    for (int i = 0; i < arcs.size(); i++) {
      arcLane[arcs.getInt(i)] = lane;
      if (i > 0) {
        stateLane[source[arcs.getInt(i)]] = lane;
      }
    }
  }

  private String draw(String title) {
    int[] x = new int[column[lattice.end()] + 1];
    for (int arc = 0; arc < arcLane.length; arc++) {
      int after = column[source[arc]] + 1;
      x[after] = Math.max(x[after], 2 * BEND + CHARACTER * label(arc).length());
    }
    x[0] = MARGIN;
    Arrays.parallelPrefix(x, Integer::sum);
    int zero = 2 * MARGIN + LANE / 2 - LANE * Arrays.stream(arcLane).min().orElse(0);
    boolean[] best = new boolean[arcLane.length];
    for (int state = 0; state != lattice.end(); state = lattice.target(paths.bestArc(state))) {
      best[paths.bestArc(state)] = true;
    }
    Svg svg = new Svg();
    svg.add(
        "<text x='%d' y='%d' text-anchor='start' font-weight='bold'>%s</text>",
        MARGIN, MARGIN, title);
    for (int arc = 0; arc < arcLane.length; arc++) {
      int x0 = x[column[source[arc]]];
      int x1 = x[column[lattice.target(arc)]];
      int y0 = zero + LANE * stateLane[source[arc]];
      int y1 = zero + LANE * stateLane[lattice.target(arc)];
      int y = zero + LANE * arcLane[arc];
      svg.add(
          "<g><title>%s: graph %.2f, acoustic %.2f, %d frames, %.2f behind the best</title>",
          lattice.word(arc) == 0 ? "no word" : label(arc),
          lattice.graphCost(arc),
          lattice.acousticCost(arc),
          lattice.frames(arc),
          behindBest[arc]);
      svg.add(
          "<path d='M%d %dc%d 0 %<d %d %d %dH%dc%d 0 %<d %d %d %d' fill='none' stroke='%s'"
              + " stroke-width='%.1f'/>",
          x0,
          y0,
          BEND / 2,
          y - y0,
          BEND,
          y - y0,
          x1 - BEND,
          BEND / 2,
          y1 - y,
          BEND,
          y1 - y,
          best[arc] ? "#1f5fa8" : "#8d99a6",
          best[arc] ? 2.5 : 0.6 + 1.6 * Math.exp(-behindBest[arc]));
      svg.add(
          "<text x='%d' y='%d' font-weight='%s'>%s</text></g>",
          (x0 + x[column[source[arc]] + 1]) / 2, y - 5, best[arc] ? "bold" : "normal", label(arc));
    }
    for (int state = 0; state < stateLane.length; state++) {
      svg.add(
          "<circle cx='%d' cy='%d' r='%d' fill='%s' stroke='#33404d'/>",
          x[column[state]],
          zero + LANE * stateLane[state],
          state == lattice.end() ? 5 : 3,
          state == lattice.end() ? "#33404d" : "white");
    }
    return svg.finish(
        Math.max(x[x.length - 1], CHARACTER * title.length() + MARGIN) + MARGIN,
        zero + LANE * Arrays.stream(arcLane).max().orElse(0) + MARGIN);
  }

  private String label(int arc) {
    return lattice.word(arc) == 0 ? "" : words.apply(lattice.word(arc));
  }
}
