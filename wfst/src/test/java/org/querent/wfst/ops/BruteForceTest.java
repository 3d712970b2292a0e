package org.querent.wfst.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.querent.wfst.Fsts.assertSame;
import static org.querent.wfst.Fsts.relation;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import org.querent.wfst.Fst;
import org.querent.wfst.Fsts;
import org.querent.wfst.Semiring;

/** Each operation against the list of all paths. */
@PropertyDefaults(tries = 500)
class BruteForceTest {
  @Property(seed = "1")
  void sortOrdersAndKeepsTheArcs(@ForAll long seed) {
    Fst fst = Fsts.acyclic(new Random(seed));
    Fst byInput = ArcSort.byInput(fst);
    Fst byOutput = ArcSort.byOutput(fst);
    assertSame(relation(byInput, Semiring.LOG), relation(fst, Semiring.LOG));
    assertSame(relation(byOutput, Semiring.LOG), relation(fst, Semiring.LOG));
    for (int s = 0; s < fst.stateCount(); s++) {
      assertThat(arcs(byInput, s).map(byInput::input).toArray()).isSorted();
      assertThat(arcs(byOutput, s).map(byOutput::output).toArray()).isSorted();
    }
  }

  @Property(seed = "2")
  void connectLeavesOnlyUsefulStates(@ForAll long seed) {
    Fst fst = Fsts.cyclic(new Random(seed));
    Fst trimmed = Connect.connect(fst);
    assertSame(relation(trimmed, Semiring.LOG, 4), relation(fst, Semiring.LOG, 4));
    assertThat(ShortestDistance.fromStart(trimmed, Semiring.TROPICAL))
        .doesNotContain(Fst.NOT_FINAL);
    assertThat(ShortestDistance.toFinal(trimmed, Semiring.TROPICAL)).doesNotContain(Fst.NOT_FINAL);
  }

  @Property(seed = "3")
  void composeCountsEachPairOfPathsOnce(@ForAll long seed, @ForAll Semiring semiring) {
    Random random = new Random(seed);
    Fst a = Fsts.acyclic(random);
    Fst b = Fsts.acyclic(random);
    Map<String, Double> expected = new TreeMap<>();
    for (var first : relation(a, semiring).entrySet()) {
      for (var second : relation(b, semiring).entrySet()) {
        String[] x = first.getKey().split(":", -1);
        String[] y = second.getKey().split(":", -1);
        if (x[1].equals(y[0])) {
          expected.merge(
              x[0] + ":" + y[1],
              first.getValue() + second.getValue(),
              (u, v) -> Fsts.sum(semiring, u, v));
        }
      }
    }
    assertSame(relation(Compose.compose(a, b), semiring), expected);
  }

  @Property(seed = "4", tries = 2000)
  void determinizeSucceedsJustForFunctions(
      @ForAll long seed, @ForAll Semiring semiring, @ForAll boolean acceptor) {
    Fst fst = acceptor ? Fsts.acyclicAcceptor(new Random(seed)) : Fsts.acyclic(new Random(seed));
    Map<String, Double> expected = relation(fst, semiring);
    if (expected.keySet().stream().map(pair -> pair.split(":", -1)[0]).distinct().count()
        < expected.size()) {
      assertThatThrownBy(() -> Determinize.determinize(fst, semiring))
          .hasMessageContaining("not functional");
      return;
    }
    Fst result = Determinize.determinize(fst, semiring);
    assertSame(relation(result, semiring), expected);
    for (int s = 0; s < result.stateCount(); s++) {
      assertThat(arcs(result, s).map(result::input).toArray()).isSorted().doesNotHaveDuplicates();
    }
    assertSame(relation(Minimize.minimize(result, semiring), semiring), expected);
    assertSame(relation(Minimize.minimizeEncoded(result), semiring), expected);
  }

  @Property(seed = "5", tries = 200)
  void minimizeKeepsCyclicAcceptors(@ForAll long seed) {
    Fst fst = Fsts.deterministic(new Random(seed), 12);
    assertSame(
        relation(Minimize.minimize(fst, Semiring.TROPICAL), Semiring.TROPICAL, 5),
        relation(fst, Semiring.TROPICAL, 5));
  }

  @Property(seed = "6")
  void pushNormalizesAllButTheStart(@ForAll long seed, @ForAll Semiring semiring) {
    Fst fst = Fsts.cyclic(new Random(seed));
    Fst pushed = Push.push(fst, semiring);
    assertSame(relation(pushed, semiring, 4), relation(fst, semiring, 4));
    double total = ShortestDistance.total(fst, semiring);
    for (int s = 0; s < pushed.stateCount(); s++) {
      double sum = pushed.finalWeight(s);
      for (int a : arcs(pushed, s).toArray()) {
        sum =
            Fsts.sum(
                semiring, sum, pushed.weight(a) + (pushed.target(a) == pushed.start() ? total : 0));
      }
      assertThat(sum).isCloseTo(s == pushed.start() ? total : 0, within(1e-4));
    }
  }

  @Property(seed = "7")
  void removeEpsilonsKeepsTheRelation(@ForAll long seed, @ForAll Semiring semiring) {
    Fst fst = Fsts.acyclic(new Random(seed));
    Fst result = RemoveEpsilons.removeEpsilons(fst, semiring);
    assertSame(relation(result, semiring), relation(fst, semiring));
    assertThat(
            IntStream.range(0, result.arcCount())
                .map(a -> result.input(a) | result.output(a))
                .toArray())
        .doesNotContain(Fst.EPSILON);
  }

  @Property(seed = "8")
  void shortestPathIsTheCheapest(@ForAll long seed, @ForAll boolean cyclic) {
    Fst fst = cyclic ? Fsts.cyclic(new Random(seed)) : Fsts.acyclic(new Random(seed));
    Map<String, Double> cheapest = new TreeMap<>();
    relation(fst, Semiring.TROPICAL, fst.stateCount() - 1).entrySet().stream()
        .min(Map.Entry.comparingByValue())
        .ifPresent(best -> cheapest.put(best.getKey(), best.getValue()));
    assertSame(relation(ShortestPath.shortestPath(fst), Semiring.TROPICAL), cheapest);
  }

  private static IntStream arcs(Fst fst, int state) {
    return IntStream.range(fst.firstArc(state), fst.endArc(state));
  }
}
