package org.querent.decoder.internal.stream;

import java.util.List;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeBuilder;
import org.querent.decoder.internal.lattice.LatticePath;

/** Concatenates the lattices of the pieces of a recording. */
public final class LatticeChain {
  private LatticeChain() {}

  /** The final weights of each lattice but the last become arcs without a word. */
  public static Lattice join(List<Lattice> pieces) {
    if (pieces.size() == 1) {
      return pieces.get(0);
    }
    LatticeBuilder whole = new LatticeBuilder();
    whole.reserve(pieces.stream().mapToInt(Lattice::arcCount).sum());
    int base = 0;
    for (int i = 0; i < pieces.size(); i++) {
      Lattice piece = pieces.get(i);
      int end = i + 1 < pieces.size() ? base + piece.end() : LatticeBuilder.END;
      for (int state = 0; state < piece.end(); state++) {
        for (int arc = piece.firstArc(state); arc < piece.firstArc(state + 1); arc++) {
          int[] labels = new int[piece.frames(arc)];
          piece.copyLabels(arc, labels, 0);
          whole.addArc(
              base + state,
              piece.target(arc) == piece.end() ? end : base + piece.target(arc),
              piece.word(arc),
              piece.graphCost(arc),
              piece.acousticCost(arc),
              labels,
              0,
              labels.length);
        }
      }
      whole.setReachedFinal(piece.reachedFinal());
      base = end;
    }
    return whole.build();
  }

  /** The lattice of one path that has no words. */
  public static Lattice of(LatticePath silence) {
    LatticeBuilder lattice = new LatticeBuilder();
    int[] labels = silence.labels();
    float graph = (float) silence.graphCost();
    float acoustic = (float) silence.acousticCost();
    lattice.addArc(0, LatticeBuilder.END, 0, graph, acoustic, labels, 0, labels.length);
    return lattice.build();
  }
}
