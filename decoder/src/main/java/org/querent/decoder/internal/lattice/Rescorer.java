package org.querent.decoder.internal.lattice;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.correction.Correction;

/**
 * Adds a correction to the graph cost of every path, by pairing each state with the histories that
 * reach it. Paths, labels and acoustic costs stay as they are, so a deterministic lattice stays
 * deterministic and nothing need be determinized again.
 */
public final class Rescorer {
  /** As a limit on arcs: a million, or four times those of the input if that is more. */
  public static final int AUTOMATIC = 0;

  /** A lattice of this many arcs takes about 60 MB while it is built. */
  private static final int DEFAULT_MAX_ARCS = 1_000_000;

  /**
   * How far to expand.
   *
   * @param scales by which paths are ranked for pruning
   * @param beam infinite to keep every path
   * @param maxArcs the size at which only the best paths are kept
   */
  public record Options(Scales scales, double beam, int maxArcs) {
    /** Every path, as long as the result is of a sensible size. */
    public static Options exact(Scales scales) {
      return new Options(scales, Double.POSITIVE_INFINITY, AUTOMATIC);
    }
  }

  /**
   * A rescored lattice.
   *
   * @param limited whether the limit on arcs left out paths that the beam would have kept
   */
  public record Result(Lattice lattice, boolean limited) {}

  private Rescorer() {}

  /** Each path that is kept has its exact new cost. */
  public static Result rescore(Lattice lattice, Correction correction, Options options) {
    if (lattice.isEmpty()) {
      return new Result(lattice, false);
    }

    int maxArcs =
        options.maxArcs == AUTOMATIC
            ? (int) Math.min(1 << 28, Math.max(DEFAULT_MAX_ARCS, 4L * lattice.arcCount()))
            : options.maxArcs;
    Lattice whole = Double.isFinite(options.beam) ? null : expand(lattice, correction, maxArcs);
    return whole != null
        ? new Result(whole, false)
        : new PrunedRescorer(lattice, correction, options.scales).run(options.beam, maxArcs);
  }

  /** The correction for one arc, packed as by {@link Correction#step}. */
  static long step(Lattice lattice, Correction correction, int history, int arc) {
    if (lattice.word(arc) != 0) {
      return correction.step(history, lattice.word(arc));
    }
    boolean endsSentence = lattice.target(arc) == lattice.end() && lattice.reachedFinal();
    return Correction.pack(endsSentence ? correction.finalCost(history) : 0, history);
  }

  /** The whole expansion, or null if it has more than {@code maxArcs} arcs. */
  private static @Nullable Lattice expand(Lattice lattice, Correction correction, int maxArcs) {
    LatticeBuilder output = LatticeBuilder.derivedFrom(lattice);
    Long2IntOpenHashMap ids = new Long2IntOpenHashMap(4 * lattice.stateCount());
    // The new states of each old one form a list, from latest[old] along earlier[new].
    IntArrayList histories = IntArrayList.of(correction.start());
    IntArrayList earlier = IntArrayList.of(-1);
    int[] latest = new int[lattice.stateCount()];
    Arrays.fill(latest, 1, latest.length, -1);
    for (int state = 0; state < lattice.end(); state++) {
      for (int from = latest[state]; from >= 0; from = earlier.getInt(from)) {
        int history = histories.getInt(from);
        for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
          long step = step(lattice, correction, history, arc);
          int target = lattice.target(arc);
          int to = LatticeBuilder.END;
          if (target != lattice.end()) {
            long key = (long) target << 32 | Correction.next(step);
            to = ids.get(key);
            if (to == 0) {
              to = histories.size();
              ids.put(key, to);
              histories.add(Correction.next(step));
              earlier.add(latest[target]);
              latest[target] = to;
            }
          }
          output.copyArc(from, to, lattice, arc, lattice.graphCost(arc) + Correction.cost(step));
        }
        if (output.arcCount() > maxArcs) {
          return null;
        }
      }
    }
    return output.build();
  }
}
