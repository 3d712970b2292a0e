package org.querent.wfst.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.querent.wfst.Semiring.LOG;
import static org.querent.wfst.Semiring.TROPICAL;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Fsts;

/** Cycles that have an answer get it, and the others end in an error and not in a hang. */
class CyclesTest {
  @Test
  void emptyLoopsSumAsAGeometricSeries() {
    Fst fst = Fsts.of("0 0 0 0 " + -Math.log(0.99), "0 1 1 1 0", "1 0");
    assertThat(Fsts.relation(RemoveEpsilons.removeEpsilons(fst, LOG), LOG).get("a:a"))
        .isCloseTo(-Math.log(100), within(1e-4));
    assertThat(Fsts.relation(Determinize.determinize(fst, LOG), LOG).get("a:a"))
        .isCloseTo(-Math.log(100), within(1e-4));
  }

  @Test
  void aNegativeCycleCountsOnlyOnASuccessfulPath() {
    assertThat(ShortestDistance.total(Fsts.of("0 1 1 1 0", "1 1 1 1 -1", "0 2"), TROPICAL))
        .isEqualTo(2);
    assertThatThrownBy(() -> ShortestPath.shortestPath(Fsts.of("0 1 1 1 1", "1 0 1 1 -1.5", "1 0")))
        .hasMessageContaining("cycle of negative cost");
  }

  @Test
  void divergenceShowsInALargeTransducer() {
    Random random = new Random(1);
    int states = 20_000;
    FstBuilder builder = new FstBuilder().ensureStates(states).setStart(0).setFinal(0, 0);
    for (int arc = 0; arc < 3 * states; arc++) {
      builder.addArc(arc / 3, 1, 1, 1, random.nextInt(states));
    }
    Fst overfull = builder.build();
    assertThatThrownBy(() -> ShortestDistance.fromStart(overfull, LOG))
        .hasMessageContaining("no finite sum");
    Fst negative = builder.addArc(0, 1, 1, -0.01f, 0).build();
    assertThatThrownBy(() -> ShortestDistance.fromStart(negative, TROPICAL))
        .hasMessageContaining("negative cost");
  }

  @Test
  void determinizeGivesUpWithoutTheTwinsProperty() {
    Fst weights =
        Fsts.of(
            "0 1 1 1 0", "0 2 1 1 0", "1 1 1 1 1", "2 2 1 1 2", "1 3 2 2 0", "2 3 3 3 0", "3 0");
    assertThatThrownBy(() -> Determinize.determinize(weights, TROPICAL))
        .hasMessageContaining("not determinizable within");
    Fst outputs =
        Fsts.of(
            "0 1 1 1 0", "0 2 1 2 0", "1 1 1 1 0", "2 2 1 2 0", "1 3 2 0 0", "2 3 3 0 0", "3 0");
    assertThatThrownBy(() -> Determinize.determinize(outputs, TROPICAL))
        .hasMessageContaining("not determinizable");
  }

  @Test
  void aLoopThatWritesWithoutReadingIsNoFunction() {
    assertThatThrownBy(() -> Determinize.determinize(Fsts.of("0 0 0 1 1", "0 0"), TROPICAL))
        .hasMessageContaining("not functional");
  }

  @Test
  void minimizeRefusesNondeterminism() {
    assertThatThrownBy(() -> Minimize.minimizeEncoded(Fsts.of("0 0 1 1 0", "0 1 1 1 0", "1 0")))
        .hasMessageContaining("not deterministic");
  }
}
