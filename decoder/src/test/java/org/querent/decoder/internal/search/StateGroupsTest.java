package org.querent.decoder.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class StateGroupsTest {
  private static final float BEST = -3;
  private static final float CUTOFF = 7;

  private final StateGroups groups = new StateGroups();

  @Property(tries = 100, seed = "1")
  void dropsTheTokensWhoseLagTakesThemOutOfTheBeam(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int states) {
    Tokens tokens = frame(new Random(seed), states, 60);
    assertThat(thin(tokens)).isEqualTo(byDefinition(tokens));
  }

  @Property(tries = 3, seed = "2")
  void statesThatShareASlotLoseNoTokenToEachOther(@ForAll long seed) {
    Tokens tokens = frame(new Random(seed), 20_000, 40_000);
    int[] kept = thin(tokens);
    assertThat(kept).isSorted().hasSizeLessThan(tokens.count());
    assertThat(Arrays.stream(byDefinition(tokens)).filter(t -> Arrays.binarySearch(kept, t) < 0))
        .isEmpty();
  }

  private int[] thin(Tokens tokens) {
    int[] picked = IntStream.range(0, tokens.count()).toArray();
    return Arrays.copyOf(picked, groups.thin(tokens, picked, picked.length, BEST, CUTOFF));
  }

  private static int[] byDefinition(Tokens tokens) {
    float[] leaders = new float[1 << 20];
    Arrays.fill(leaders, CUTOFF);
    for (int token = 0; token < tokens.count(); token++) {
      leaders[tokens.state(token)] = Math.min(leaders[tokens.state(token)], tokens.cost(token));
    }
    return IntStream.range(0, tokens.count())
        .filter(token -> 2 * tokens.cost(token) - leaders[tokens.state(token)] < CUTOFF)
        .toArray();
  }

  /** Costs are multiples of a quarter, so that no sum is rounded. */
  private static Tokens frame(Random random, int states, int size) {
    Hops hops = new Hops();
    for (int history = 0; history < size; history++) {
      hops.add(0, Tokens.key(12 * random.nextInt(states), history), BEST + random.nextInt(40) / 4f);
    }
    Tokens tokens = new Tokens();
    tokens.merge(hops, 0);
    return tokens;
  }
}
