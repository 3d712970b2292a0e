package org.querent.decoder.internal.lattice;

/**
 * How the two costs of an arc become one: graph + acoustic x the acoustic cost + the penalty of its
 * word, if it has one.
 */
public record Scales(double acoustic, double wordPenalty) {
  /** Kaldi's defaults for decoding. */
  public static final Scales DEFAULT = new Scales(0.1, 0);

  public double cost(Lattice lattice, int arc) {
    double cost = lattice.graphCost(arc) + acoustic * lattice.acousticCost(arc);
    return lattice.word(arc) == 0 ? cost : cost + wordPenalty;
  }

  public double cost(LatticePath path) {
    return path.graphCost() + acoustic * path.acousticCost() + wordPenalty * path.words().length;
  }
}
