package org.querent.decoder.internal.results;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;

/**
 * Times for the states of a word lattice, for formats that have times in place of input labels. A
 * state lies where the next word begins on the best path through it; the last one where the last
 * word ends. That is exact for the best path, and near for paths that share a state with a better.
 */
public final class StateTimes {
  /** Bounds the time for a long recording; the remaining states keep their label positions. */
  private static final long MAX_ALIGNED_FRAMES = 200_000_000;

  private StateTimes() {}

  /** The frame of each state, which never falls along an arc. */
  public static int[] of(Lattice lattice, Scales scales, WordAligner aligner) {
    int[] frames = lattice.stateFrames();
    if (lattice.isEmpty() || !aligner.readsLabels() || !lattice.isDeterministic()) {
      return frames;
    }
    ShortestPaths paths = new ShortestPaths(lattice, scales);
    double[] fromStart = paths.fromStart();
    int[] arcInto = new int[frames.length];
    int[] previous = new int[frames.length];
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        if (fromStart[state] + scales.cost(lattice, arc) == fromStart[lattice.target(arc)]) {
          arcInto[lattice.target(arc)] = arc;
          previous[lattice.target(arc)] = state;
        }
      }
    }
    Integer[] bestFirst = new Integer[lattice.end()];
    Arrays.setAll(bestFirst, state -> state);
    Arrays.sort(bestFirst, Comparator.comparingDouble(s -> fromStart[s] + paths.toEnd(s)));
    boolean[] timed = new boolean[frames.length];
    long budget = MAX_ALIGNED_FRAMES;
    for (int i = 0; i < bestFirst.length && budget > 0; i++) {
      if (timed[bestFirst[i]]) {
        continue;
      }
      IntArrayList arcs = new IntArrayList();
      for (int state = bestFirst[i]; state != 0; state = previous[state]) {
        arcs.add(arcInto[state]);
      }
      Collections.reverse(arcs);
      paths.complete(arcs, bestFirst[i]);
      LatticePath path = LatticePath.of(lattice, arcs.elements(), arcs.size());
      WordAligner.Spans spans = aligner.align(path);
      budget -= path.labels().length;
      int count = path.words().length;
      for (int word = 0, state = 0; word <= count; state = lattice.target(arcs.getInt(word++))) {
        if (!timed[state] && count > 0) {
          frames[state] = word < count ? spans.starts()[word] : spans.ends()[count - 1];
        }
        timed[state] = true;
      }
    }
    putInOrder(lattice, paths, frames);
    return frames;
  }

  /** Neighbours may have been timed by different paths. The best path keeps its times. */
  private static void putInOrder(Lattice lattice, ShortestPaths paths, int[] frames) {
    int[] latest = new int[frames.length];
    Arrays.fill(latest, frames[lattice.end()]);
    for (int state = 0; state != lattice.end(); state = lattice.target(paths.bestArc(state))) {
      latest[state] = frames[state];
    }
    for (int state = lattice.end() - 1; state >= 0; state--) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        latest[state] = Math.min(latest[state], latest[lattice.target(arc)]);
      }
      frames[state] = Math.min(frames[state], latest[state]);
    }
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        frames[lattice.target(arc)] = Math.max(frames[lattice.target(arc)], frames[state]);
      }
    }
  }
}
