package org.querent.decoder.internal.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.querent.wfst.Fst;

class GrammarTest {
  private static final List<String> WORDS = List.of("a", "b", "c", "unspoken");
  private static final List<String> LABELS = List.of("<eps>", "c", "a", "b");

  @Property(tries = 300, seed = "1")
  void theCheapestPathChargesExactlyTheLiftedModel(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int order) {
    Random random = new Random(seed);
    Grammar grammar = new Grammar(ListedLm.random(random, WORDS, order, true), LABELS);
    ListedLm lifted = ListedLm.copyOf(grammar);
    Fst g = grammar.toFstWithSlot();
    for (int i = 0; i < 20; i++) {
      List<String> sentence = Sentences.random(random, LABELS.subList(1, 4));
      assertThat(Sentences.cheapest(g, LABELS, sentence))
          .as("%s", sentence)
          .isCloseTo(lifted.cost(sentence), within(1e-4));
    }
  }

  @Property(tries = 100, seed = "2")
  void aModelWithoutShortcutsStaysAsItIs(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int order) {
    Random random = new Random(seed);
    ListedLm lm = ListedLm.random(random, WORDS, order, false);
    ListedLm lifted = ListedLm.copyOf(new Grammar(lm, LABELS));
    for (int i = 0; i < 20; i++) {
      List<String> sentence = Sentences.random(random, LABELS.subList(1, 4));
      assertThat(lifted.cost(sentence)).isCloseTo(lm.cost(sentence), within(1e-4));
    }
  }
}
