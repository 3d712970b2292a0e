package org.querent.wfst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Random transducers, and their meaning by brute force. A label from 1 is a letter from a. */
public final class Fsts {
  private Fsts() {}

  /** Acyclic, with empty labels on both sides and some negative weights. */
  public static Fst acyclic(Random random) {
    return random(random, false, false);
  }

  /** As {@link #acyclic}, with equal labels on both sides. */
  public static Fst acyclicAcceptor(Random random) {
    return random(random, false, true);
  }

  /** With cycles, whose probabilities have a finite sum. */
  public static Fst cyclic(Random random) {
    return random(random, true, false);
  }

  /** A cyclic deterministic acceptor with so few weights that many states are equivalent. */
  public static Fst deterministic(Random random, int states) {
    FstBuilder fst = new FstBuilder().ensureStates(states).setStart(0);
    int core = 1 + random.nextInt(states);
    int[][] targets = new int[core][];
    for (int s = 0; s < core; s++) {
      targets[s] = random.ints(3, -1, core).toArray();
    }
    int[] potentials = random.ints(states, 0, 3).toArray();
    for (int s = 0; s < states; s++) {
      fst.setFinal(s, s % core % 3 == 0 ? 2 - potentials[s] : Fst.NOT_FINAL);
      for (int label = 1; label <= 3; label++) {
        int base = targets[s % core][label - 1];
        if (base >= 0) {
          int target = base + core * random.nextInt((states - base + core - 1) / core);
          fst.addArc(s, label, label, 2 + potentials[target] - potentials[s], target);
        }
      }
    }
    return fst.build();
  }

  /** From lines in the order of OpenFst's text, with all fields given. */
  public static Fst of(String... lines) {
    FstBuilder fst = new FstBuilder().ensureStates(1).setStart(0);
    for (String line : lines) {
      String[] f = line.split(" ");
      int source = Integer.parseInt(f[0]);
      if (f.length == 2) {
        fst.ensureStates(source + 1).setFinal(source, Float.parseFloat(f[1]));
      } else {
        int target = Integer.parseInt(f[1]);
        fst.ensureStates(Math.max(source, target) + 1)
            .addArc(
                source,
                Integer.parseInt(f[2]),
                Integer.parseInt(f[3]),
                Float.parseFloat(f[4]),
                target);
      }
    }
    return fst.build();
  }

  /** The weight of each "input:output" of an acyclic transducer. */
  public static Map<String, Double> relation(Fst fst, Semiring semiring) {
    return relation(fst, semiring, fst.stateCount());
  }

  /** The same over the paths of at most {@code maxArcs} arcs. */
  public static Map<String, Double> relation(Fst fst, Semiring semiring, int maxArcs) {
    Map<String, Double> pairs = new TreeMap<>();
    if (fst.start() != Fst.NO_STATE) {
      walk(fst, semiring, new Path(fst.start(), "", "", 0), maxArcs, pairs);
    }
    return pairs;
  }

  /** The semiring's sum, from its definition. */
  public static double sum(Semiring semiring, double a, double b) {
    return semiring == Semiring.TROPICAL ? Math.min(a, b) : -Math.log(Math.exp(-a) + Math.exp(-b));
  }

  public static void assertSame(Map<String, Double> actual, Map<String, Double> expected) {
    assertThat(actual.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (pair, cost) -> assertThat(actual.get(pair)).as(pair).isCloseTo(cost, within(1e-3)));
  }

  /** Every field of every state and arc, in order. */
  public static List<String> dump(Fst fst) {
    List<String> lines = new ArrayList<>(List.of("start " + fst.start()));
    for (int s = 0; s < fst.stateCount(); s++) {
      lines.add(s + " " + fst.finalWeight(s));
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        lines.add(fst.target(a) + " " + fst.input(a) + " " + fst.output(a) + " " + fst.weight(a));
      }
    }
    return lines;
  }

  private record Path(int state, String input, String output, double cost) {}

  private static void walk(
      Fst fst, Semiring semiring, Path path, int arcs, Map<String, Double> pairs) {
    int s = path.state();
    if (fst.isFinal(s)) {
      pairs.merge(
          path.input() + ":" + path.output(),
          path.cost() + fst.finalWeight(s),
          (a, b) -> sum(semiring, a, b));
    }
    for (int a = fst.firstArc(s); a < fst.endArc(s) && arcs > 0; a++) {
      Path next =
          new Path(
              fst.target(a),
              path.input() + letter(fst.input(a)),
              path.output() + letter(fst.output(a)),
              path.cost() + fst.weight(a));
      walk(fst, semiring, next, arcs - 1, pairs);
    }
  }

  private static String letter(int label) {
    return label == Fst.EPSILON ? "" : Character.toString('a' + label - 1);
  }

  private static Fst random(Random random, boolean cyclic, boolean acceptor) {
    int states = 2 + random.nextInt(6);
    FstBuilder fst = new FstBuilder().ensureStates(states).setStart(0);
    fst.setFinal(states - 1, random.nextFloat())
        .setFinal(random.nextInt(states), random.nextFloat());
    for (int arcs = 1 + random.nextInt(2 * states + 2); arcs > 0; arcs--) {
      int source = random.nextInt(cyclic ? states : states - 1);
      int target = random.nextInt(cyclic ? 0 : source + 1, states);
      int input = random.nextInt(3);
      float weight = 4 * random.nextFloat() + (cyclic ? 3 : -1);
      fst.addArc(source, input, acceptor ? input : random.nextInt(3), weight, target);
    }
    return fst.build();
  }
}
