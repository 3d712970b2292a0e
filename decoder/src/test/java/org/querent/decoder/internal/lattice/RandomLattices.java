package org.querent.decoder.internal.lattice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Small random lattices, and their paths by brute force. */
public final class RandomLattices {
  public static final int WORDS = 4;
  public static final Scales SCALES = new Scales(0.3, 0.4);

  private RandomLattices() {}

  /** A state-level lattice with empty labels and dead ends, its states and arcs shuffled. */
  public static Lattice stateLevel(Random random) {
    int states = 2 + random.nextInt(9);
    List<Integer> names = new ArrayList<>(IntStream.range(0, states + 1).boxed().toList());
    Collections.shuffle(names, random);
    List<int[]> arcs = new ArrayList<>();
    for (int from = 0; from < states - 1; from++) {
      for (int count = 1 + random.nextInt(3); count > 0; count--) {
        arcs.add(new int[] {from, Math.min(states - 1, from + 1 + random.nextInt(3))});
      }
    }
    arcs.add(new int[] {random.nextInt(states), states});
    Collections.shuffle(arcs, random);
    LatticeBuilder builder = new LatticeBuilder();
    builder.setStart(names.get(0));
    for (int[] arc : arcs) {
      int word = random.nextBoolean() ? 0 : 1 + random.nextInt(WORDS);
      builder.addArc(
          names.get(arc[0]),
          names.get(arc[1]),
          random.nextInt(4),
          word,
          cost(random),
          3 * cost(random));
    }
    builder.addFinal(names.get(states - 1), cost(random), cost(random));
    builder.addFinal(names.get(random.nextInt(states)), 3 + cost(random), cost(random));
    return builder.build();
  }

  /** A chain in which each of {@code length} places offers every word. */
  public static Lattice sausage(Random random, int length, float spread) {
    LatticeBuilder builder = new LatticeBuilder();
    for (int place = 0; place < length; place++) {
      for (int word = 1; word <= WORDS; word++) {
        builder.addArc(place, place + 1, 1, word, spread * random.nextFloat(), 0);
      }
    }
    builder.addFinal(length, 0, 0);
    return builder.build();
  }

  /** Every path, by rising cost. */
  public static List<LatticePath> paths(Lattice lattice) {
    List<LatticePath> paths = new ArrayList<>();
    walk(lattice, 0, new int[lattice.stateCount()], 0, paths);
    paths.sort(Comparator.comparingDouble(SCALES::cost));
    return paths;
  }

  /** The best path of each word sequence. */
  public static Map<List<Integer>, LatticePath> sentences(Lattice lattice) {
    Map<List<Integer>, LatticePath> best = new HashMap<>();
    paths(lattice).forEach(path -> best.putIfAbsent(words(path), path));
    return best;
  }

  public static List<Integer> words(LatticePath path) {
    return Arrays.stream(path.words()).boxed().toList();
  }

  /** The textbook edit distance. */
  public static int distance(int[] a, int[] b) {
    int[][] table = new int[a.length + 1][b.length + 1];
    for (int i = 0; i <= a.length; i++) {
      for (int j = 0; j <= b.length; j++) {
        table[i][j] =
            i == 0 || j == 0
                ? i + j
                : Math.min(
                    table[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1),
                    Math.min(table[i - 1][j], table[i][j - 1]) + 1);
      }
    }
    return table[a.length][b.length];
  }

  private static void walk(
      Lattice lattice, int state, int[] arcs, int depth, List<LatticePath> out) {
    if (state == lattice.end()) {
      out.add(LatticePath.of(lattice, arcs, depth));
    }
    for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
      arcs[depth] = arc;
      walk(lattice, lattice.target(arc), arcs, depth + 1, out);
    }
  }

  private static float cost(Random random) {
    return 4 * random.nextFloat() - 1;
  }
}
