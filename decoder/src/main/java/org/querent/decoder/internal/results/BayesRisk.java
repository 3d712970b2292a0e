package org.querent.decoder.internal.results;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;

/**
 * Word posteriors and minimum Bayes risk decoding, by the edit-distance recursion of Xu, Povey,
 * Mangu and Zhu (2011). All paths are aligned with a hypothesis that has an empty slot around each
 * word, which gives each slot a distribution over words. It needs no word times.
 *
 * <p>The table has states x slots cells, so a long lattice is worked in pieces, cut at states that
 * every path passes.
 */
final class BayesRisk {
  private static final long MAX_CELLS = 1 << 22;
  private static final int PIECE_WORDS = 64;
  private static final int MAX_ROUNDS = 20;

  /** Makes a word take an empty slot where it can, and so be counted there. */
  private static final float BETWEEN_SLOTS = 1e-3f;

  private static final byte PAIR = 0;
  private static final byte SKIP_WORD = 1;
  private static final byte SKIP_SLOT = 2;

  /** The states {@code [from, to]}, and the best path's words between them. */
  private record Piece(int from, int to, int[] words) {
    long cells() {
      return (to - from + 1L) * (2L * words.length + 2);
    }
  }

  private final Lattice lattice;
  private final Piece[] pieces;

  /** For each arc, its share of the probability of all paths into its target. */
  private final float[] share;

  /** A path's probability is taken as proportional to exp(-sharpness x its cost). */
  BayesRisk(Lattice whole, Scales scales, double sharpness) {
    ShortestPaths paths = new ShortestPaths(whole, scales);
    Lattice pruned = whole;
    Piece[] parts = cut(whole, paths);
    for (double beam = 8; beam > 0.1 && !fit(parts); beam *= 0.7) {
      pruned = paths.pruned(beam);
      parts = cut(pruned, new ShortestPaths(pruned, scales));
    }
    lattice = pruned;
    pieces = parts;
    double[] forward = new double[lattice.stateCount()];
    Arrays.fill(forward, 1, forward.length, Double.NEGATIVE_INFINITY);
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        double a = forward[lattice.target(arc)];
        double b = forward[state] - sharpness * scales.cost(lattice, arc);
        forward[lattice.target(arc)] = Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
      }
    }
    share = new float[lattice.arcCount()];
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        double through = forward[state] - sharpness * scales.cost(lattice, arc);
        share[arc] = (float) Math.exp(through - forward[lattice.target(arc)]);
      }
    }
  }

  /** The words of least expected error, found by improving on the best path. */
  int[] decode() {
    IntArrayList words = new IntArrayList();
    for (Piece piece : pieces) {
      words.addElements(words.size(), improve(piece));
    }
    return words.toIntArray();
  }

  /** For each of the words, the probability that it stands in its slot. */
  double[] posteriors(int[] words) {
    double[] posteriors = new double[words.length];
    int[][] parts = divide(words, pieces);
    for (int i = 0, at = 0; i < pieces.length; i++) {
      int[] slots = slots(parts[i]);
      Int2DoubleMap[] counts = count(pieces[i], slots);
      for (int slot = 2; slot < slots.length; slot += 2) {
        posteriors[at++] = Math.min(1, counts[slot].get(slots[slot]));
      }
    }
    return posteriors;
  }

  private static boolean fit(Piece[] pieces) {
    for (Piece piece : pieces) {
      if (piece.cells() > MAX_CELLS) {
        return false;
      }
    }
    return true;
  }

  private static Piece[] cut(Lattice lattice, ShortestPaths paths) {
    List<Piece> pieces = new ArrayList<>();
    IntArrayList words = new IntArrayList();
    int from = 0;
    int onBest = 0;
    int furthest = 0;
    for (int state = 0; state < lattice.end(); state++) {
      if (furthest == state && words.size() >= PIECE_WORDS) {
        pieces.add(new Piece(from, state, words.toIntArray()));
        words.clear();
        from = state;
      }
      if (state == onBest) {
        int arc = paths.bestArc(state);
        onBest = lattice.target(arc);
        if (lattice.word(arc) != 0) {
          words.add(lattice.word(arc));
        }
      }
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        furthest = Math.max(furthest, lattice.target(arc));
      }
    }
    pieces.add(new Piece(from, lattice.end(), words.toIntArray()));
    return pieces.toArray(new Piece[0]);
  }

  /** Deals words out to the pieces, by their alignment with the best path. */
  private static int[][] divide(int[] words, Piece[] pieces) {
    IntArrayList best = new IntArrayList();
    for (Piece piece : pieces) {
      best.addElements(best.size(), piece.words);
    }
    int[] partner = EditAlignment.align(best.toIntArray(), words);
    int[][] parts = new int[pieces.length][];
    for (int i = 0, at = 0, limit = 0; i < pieces.length; i++) {
      limit += pieces[i].words.length;
      int from = at;
      while (at < words.length && partner[at] < limit) {
        at++;
      }
      parts[i] = Arrays.copyOfRange(words, from, at);
    }
    return parts;
  }

  /** Slots count from 1, and the even ones hold the words. */
  private static int[] slots(int[] words) {
    int[] slots = new int[2 * words.length + 2];
    for (int i = 0; i < words.length; i++) {
      slots[2 * i + 2] = words[i];
    }
    return slots;
  }

  private int[] improve(Piece piece) {
    int[] words = piece.words;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int[] slots = slots(words);
      Int2DoubleMap[] counts = count(piece, slots);
      IntArrayList better = new IntArrayList();
      for (int slot = 1; slot < slots.length; slot++) {
        int word = slots[slot];
        for (Int2DoubleMap.Entry entry : counts[slot].int2DoubleEntrySet()) {
          word = entry.getDoubleValue() > counts[slot].get(word) + 1e-6 ? entry.getIntKey() : word;
        }
        if (word != 0) {
          better.add(word);
        }
      }
      if (Arrays.equals(words, better.toIntArray())) {
        break;
      }
      words = better.toIntArray();
    }
    return words;
  }

  /** The distribution over words, with 0 for none, in each slot. */
  private Int2DoubleMap[] count(Piece piece, int[] slots) {
    int width = slots.length;
    Int2DoubleMap[] counts = new Int2DoubleMap[width];
    Arrays.setAll(counts, slot -> new Int2DoubleOpenHashMap(4));
    if (piece.cells() > MAX_CELLS) {
      // So many paths tie that no beam thins them out, and no word stands out either.
      return counts;
    }
    float[][] distance = distances(piece, slots);
    float[][] mass = new float[distance.length][width];
    mass[piece.to - piece.from][width - 1] = 1;
    float[] row = new float[width];
    byte[] moves = new byte[width];
    double[] empty = new double[width];
    for (int state = piece.to - 1; state >= piece.from; state--) {
      float[] before = mass[state - piece.from];
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        int word = lattice.word(arc);
        extend(distance[state - piece.from], word, slots, row, moves);
        float[] after = mass[lattice.target(arc) - piece.from];
        float carried = 0;
        for (int slot = width - 1; slot >= 0; slot--) {
          float amount = carried + share[arc] * after[slot];
          carried = 0;
          if (amount < 1e-12f) {
            continue;
          }
          if (moves[slot] == PAIR) {
            before[slot - 1] += amount;
            counts[slot].put(word, counts[slot].get(word) + amount);
          } else if (moves[slot] == SKIP_WORD) {
            before[slot] += amount;
          } else {
            carried = amount;
            empty[slot] += amount;
          }
        }
      }
    }
    double skipped = 0;
    for (int slot = width - 1; slot > 0; slot--) {
      skipped += mass[0][slot];
      counts[slot].put(0, counts[slot].get(0) + empty[slot] + skipped);
    }
    return counts;
  }

  /** The expected edit distance between the paths to each state and each prefix of the slots. */
  private float[][] distances(Piece piece, int[] slots) {
    int width = slots.length;
    float[][] distance = new float[piece.to - piece.from + 1][width];
    for (int slot = 1; slot < width; slot++) {
      distance[0][slot] = distance[0][slot - 1] + (slots[slot] == 0 ? 0 : 1);
    }
    float[] row = new float[width];
    byte[] moves = new byte[width];
    for (int state = piece.from; state < piece.to; state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        extend(distance[state - piece.from], lattice.word(arc), slots, row, moves);
        float[] after = distance[lattice.target(arc) - piece.from];
        float weight = share[arc];
        for (int slot = 0; slot < width; slot++) {
          after[slot] += weight * row[slot];
        }
      }
    }
    return distance;
  }

  /** One row of the edit distance table, and the move that gave each cell. */
  private static void extend(float[] before, int word, int[] slots, float[] row, byte[] moves) {
    float skipWord = word == 0 ? 0 : 1 + BETWEEN_SLOTS;
    row[0] = before[0] + skipWord;
    moves[0] = SKIP_WORD;
    for (int slot = 1; slot < slots.length; slot++) {
      float best = before[slot - 1] + (word == slots[slot] ? 0 : 1);
      byte move = PAIR;
      if (before[slot] + skipWord < best) {
        best = before[slot] + skipWord;
        move = SKIP_WORD;
      }
      float skipSlot = row[slot - 1] + (slots[slot] == 0 ? 0 : 1);
      row[slot] = skipSlot < best ? skipSlot : best;
      moves[slot] = skipSlot < best ? SKIP_SLOT : move;
    }
  }
}
