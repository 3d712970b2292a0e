package org.querent.decoder.internal.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.querent.decoder.internal.lattice.RandomLattices.SCALES;

import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LatticeAlgorithmsTest {
  @Property(tries = 500, seed = "1")
  void determinizingKeepsTheBestPathOfEachSentenceInTheBeam(@ForAll long seed) {
    Random random = new Random(seed);
    Lattice input = RandomLattices.stateLevel(random);
    double beam = random.nextBoolean() ? Double.POSITIVE_INFINITY : 6 * random.nextDouble();
    Determinizer.Result result = Determinizer.determinize(input, SCALES, beam, Long.MAX_VALUE);
    assertThat(result.narrowed()).isFalse();
    assertHoldsBeam(input, result);
  }

  @Property(tries = 200, seed = "2")
  void aMemoryBoundOnlyNarrowsTheBeam(@ForAll long seed) {
    Random random = new Random(seed);
    Lattice input = RandomLattices.stateLevel(random);
    assertHoldsBeam(input, Determinizer.determinize(input, SCALES, 20, random.nextInt(4000)));
  }

  @Test
  void anExponentialDeterminizationStopsAtTheBound() {
    // Two rails never meet and charge each word differently, so no two prefixes share a subset.
    Random random = new Random(3);
    LatticeBuilder builder = new LatticeBuilder();
    int length = 200;
    for (int rail = 0; rail < 2; rail++) {
      for (int place = 0; place < length; place++) {
        for (int word = 1; word <= 2; word++) {
          int from = place == 0 ? 0 : 2 * place + rail;
          builder.addArc(from, 2 * place + 2 + rail, word, word, random.nextFloat() / 10, 0);
        }
      }
      builder.addFinal(2 * length + rail, 0, 0);
    }
    Lattice input = builder.build();
    Determinizer.Result result = Determinizer.determinize(input, SCALES, 10, 1_000_000);
    assertThat(result.narrowed()).isTrue();
    assertThat(result.lattice().arcCount()).isLessThan(20_000);
    assertThat(new ShortestPaths(result.lattice(), SCALES).best().words())
        .isEqualTo(new ShortestPaths(input, SCALES).best().words());
  }

  @Property(tries = 200, seed = "4")
  void theBestPathsComeInOrder(@ForAll long seed) {
    Lattice lattice = RandomLattices.stateLevel(new Random(seed));
    List<LatticePath> all = RandomLattices.paths(lattice);
    List<LatticePath> found = new ShortestPaths(lattice, SCALES).best(30);
    assertThat(found).hasSize(Math.min(30, all.size()));
    for (int i = 0; i < found.size(); i++) {
      assertThat(SCALES.cost(found.get(i))).isCloseTo(SCALES.cost(all.get(i)), within(1e-9));
    }
  }

  @Test
  void tiedPathsDoNotBlowUpTheNbestList() {
    Lattice flat = RandomLattices.sausage(new Random(1), 100, 0);
    assertThat(new ShortestPaths(flat, SCALES).best(50).stream().map(RandomLattices::words))
        .hasSize(50)
        .doesNotHaveDuplicates();
  }

  @Property(tries = 200, seed = "5")
  void theOracleIsTheCheapestOfTheClosestPaths(@ForAll long seed) {
    Random random = new Random(seed);
    Lattice lattice = RandomLattices.stateLevel(random);
    int[] reference = random.ints(random.nextInt(6), 1, RandomLattices.WORDS + 2).toArray();
    LatticePath expected = null;
    int least = Integer.MAX_VALUE;
    for (LatticePath path : RandomLattices.paths(lattice)) {
      if (RandomLattices.distance(reference, path.words()) < least) {
        least = RandomLattices.distance(reference, path.words());
        expected = path;
      }
    }
    LatticePath found = Oracle.closestPath(lattice, SCALES, reference);
    assertThat(RandomLattices.distance(reference, found.words())).isEqualTo(least);
    assertThat(SCALES.cost(found)).isCloseTo(SCALES.cost(expected), within(1e-5));
  }

  @Test
  void aCycleIsRefused() {
    for (int back = 0; back <= 2; back++) {
      LatticeBuilder builder = new LatticeBuilder();
      builder.addArc(0, 1, 1, 1, 0, 0);
      builder.addArc(1, 2, 1, 1, 0, 0);
      builder.addArc(2, back, 0, 0, 0, 0);
      builder.addFinal(2, 0, 0);
      assertThatThrownBy(builder::build).hasMessageContaining("cycle");
    }
  }

  private static void assertHoldsBeam(Lattice input, Determinizer.Result result) {
    Map<List<Integer>, LatticePath> expected = RandomLattices.sentences(input);
    Map<List<Integer>, LatticePath> found = RandomLattices.sentences(result.lattice());
    assertThat(result.lattice().isDeterministic()).isTrue();
    assertThat(RandomLattices.paths(result.lattice())).hasSize(found.size());
    assertThat(expected.keySet()).containsAll(found.keySet());
    double best = SCALES.cost(RandomLattices.paths(input).get(0));
    expected.forEach(
        (words, path) -> {
          if (SCALES.cost(path) == best || SCALES.cost(path) < best + result.beam() - 0.01) {
            assertThat(found).containsKey(words);
            assertThat(found.get(words).labels()).isEqualTo(path.labels());
            assertThat(found.get(words).graphCost()).isCloseTo(path.graphCost(), within(0.005));
            assertThat(found.get(words).acousticCost())
                .isCloseTo(path.acousticCost(), within(0.005));
          }
        });
  }
}
