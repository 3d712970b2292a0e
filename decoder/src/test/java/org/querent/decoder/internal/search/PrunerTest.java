package org.querent.decoder.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PrunerTest {
  @Property(tries = 200, seed = "1")
  void keepsTheBeamBetweenTheLeastAndTheMostActive(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3000) int count,
      @ForAll @IntRange(min = 1, max = 3000) int maxActive,
      @ForAll @IntRange(min = -1, max = 6) int beamDigits) {
    Random random = new Random(seed);
    Hops hops = new Hops();
    for (int state = 0; state < count; state++) {
      float cost = 20 * random.nextFloat() - 3 + (random.nextInt(100) == 0 ? 5000 : 0);
      hops.add(0, Tokens.key(state, 0), cost);
    }
    Tokens tokens = new Tokens();
    tokens.merge(hops, 0);
    float beam = (float) Math.pow(10, beamDigits);
    Pruner pruner = new Pruner();
    pruner.measure(tokens, new SearchOptions(beam, maxActive, 0, 1, 0));

    double best = IntStream.range(0, count).mapToDouble(i -> hops.cost[i]).min().orElseThrow();
    long inBeam = IntStream.range(0, count).filter(i -> hops.cost[i] < best + beam).count();
    long wanted = Math.min(maxActive, Math.max(inBeam, Math.min(count, 200)));
    long kept = IntStream.range(0, count).filter(i -> hops.cost[i] < pruner.cutoff()).count();
    assertThat(pruner.best()).isEqualTo((float) best);
    assertThat(kept).isBetween(wanted - wanted / 50, wanted);
  }
}
