package org.querent.decoder.internal.lattice;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/**
 * The path of a lattice with the fewest word errors against a reference; of several, the cheapest.
 * Time is arcs x words, and memory states x words.
 */
public final class Oracle {
  private static final long MAX_CELLS = 1L << 27;

  /** The weight of a unit of cost beside an error: enough to settle ties, and no more. */
  private static final double TIE_BREAK = 1e-7;

  private final Lattice lattice;
  private final Scales scales;
  private final int[] reference;

  /** The word of each arc, numbered as the reference is. */
  private final int[] words;

  /** For a state and a count of reference words behind it, the errors on the way to the end. */
  private final double[][] errors;

  private int chosenArc;
  private int chosenPosition;

  private Oracle(Lattice lattice, Scales scales, int[] reference, IntUnaryOperator numbering) {
    if (lattice.stateCount() * (reference.length + 1L) > MAX_CELLS) {
      throw new LatticeException("the lattice is too large to align with its words; prune it");
    }
    words = new int[lattice.arcCount()];
    Arrays.setAll(
        words, arc -> lattice.word(arc) == 0 ? 0 : numbering.applyAsInt(lattice.word(arc)));
    this.lattice = lattice;
    this.scales = scales;
    this.reference = reference;
    errors = new double[lattice.stateCount()][reference.length + 1];
  }

  public static LatticePath closestPath(Lattice lattice, Scales scales, int[] reference) {
    return new Oracle(lattice, scales, reference, word -> word).run();
  }

  /** Compares words by their spelling. */
  public static LatticePath closestPath(
      Lattice lattice, Scales scales, List<String> reference, IntFunction<String> spelling) {
    Map<String, Integer> numbers = new HashMap<>();
    reference.forEach(word -> numbers.putIfAbsent(word, numbers.size() + 1));
    int[] numbered = reference.stream().mapToInt(word -> numbers.getOrDefault(word, -1)).toArray();
    return new Oracle(
            lattice, scales, numbered, word -> numbers.getOrDefault(spelling.apply(word), -1))
        .run();
  }

  private LatticePath run() {
    int length = reference.length;
    for (int position = 0; position <= length; position++) {
      errors[lattice.end()][position] = length - position;
    }
    for (int state = lattice.end() - 1; state >= 0; state--) {
      for (int position = length; position >= 0; position--) {
        errors[state][position] = choose(state, position);
      }
    }
    IntArrayList arcs = new IntArrayList();
    for (int state = 0, position = 0; state != lattice.end(); position = chosenPosition) {
      choose(state, position);
      if (chosenArc >= 0) {
        arcs.add(chosenArc);
        state = lattice.target(chosenArc);
      }
    }
    return LatticePath.of(lattice, arcs.elements(), arcs.size());
  }

  /** Finds the best step from a cell: an arc, or -1 to pass over a reference word. */
  private double choose(int state, int position) {
    boolean more = position < reference.length;
    double best = more ? errors[state][position + 1] + 1 : Double.POSITIVE_INFINITY;
    chosenArc = -1;
    chosenPosition = position + 1;
    for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
      double[] next = errors[lattice.target(arc)];
      int word = words[arc];
      double inserted = next[position] + (word == 0 ? 0 : 1);
      double paired =
          more && word != 0
              ? next[position + 1] + (word == reference[position] ? 0 : 1)
              : Double.POSITIVE_INFINITY;
      double total = Math.min(inserted, paired) + TIE_BREAK * scales.cost(lattice, arc);
      if (total < best) {
        best = total;
        chosenArc = arc;
        chosenPosition = paired <= inserted ? position + 1 : position;
      }
    }
    return best;
  }
}
