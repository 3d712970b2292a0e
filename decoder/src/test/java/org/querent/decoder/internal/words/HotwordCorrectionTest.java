package org.querent.decoder.internal.words;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.search.Search;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.words.PhraseMatcher.Boost;
import org.querent.wfst.FstBuilder;

class HotwordCorrectionTest {
  /** Phrases have the words 1 to 3. Label 5 is word 1 again, and 6 is a noise. */
  private static final int[] SAME_WORD = {0, 1, 2, 3, 4, 1, 6};

  private static final int NOISE = 6;

  @Test
  void aSentenceGainsEachOccurrenceOfEachPhraseAndNothingElse() {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      List<Boost> boosts = new ArrayList<>();
      for (int i = random.nextInt(7); i >= 0; i--) {
        int[] words = random.ints(1 + random.nextInt(4), 1, 4).toArray();
        boosts.add(new Boost(IntList.of(words), random.nextFloat(-2, 5)));
      }
      BitSet fillers = new BitSet();
      fillers.set(NOISE);
      Correction correction =
          new HotwordCorrection(new Bigram(), new PhraseMatcher(boosts, SAME_WORD, fillers));
      int[] sentence = random.ints(random.nextInt(14), 1, random.nextInt(3, 8)).toArray();
      int[] history = {correction.start()};
      double cost = 0;
      double inner = 0;
      int before = 0;
      for (int word : sentence) {
        long step = correction.step(history[0], word);
        float own = Correction.cost(step) - Bigram.cost(before, word);
        assertThat(own).isGreaterThanOrEqualTo(-correction.reach() - 1e-3f);
        cost += Correction.cost(step);
        inner += Bigram.cost(before, word);
        before = word;
        history[0] = Correction.next(step);
        if (random.nextInt(3) == 0) {
          assertThat(correction.retain(history, 1)).isTrue();
        }
      }
      assertThat(cost + correction.finalCost(history[0]))
          .isCloseTo(inner + before - gain(boosts, sentence), within(1e-3));
    }
  }

  @Test
  void theSearchTriesAWordThatOnlyItsBoostBringsIntoTheBeam() {
    FstBuilder graph = new FstBuilder().ensureStates(302).setStart(0).setFinal(1, 0);
    // So many paths that the search keeps to its beam.
    for (int state = 2; state < 302; state++) {
      graph.addArc(0, 1, 0, 0, state).addArc(state, 1, 1, 0, 1).addArc(state, 1, 2, 20, 1);
      graph.addArc(state, 1, 0, 0, state);
    }
    Search search =
        new Search(
            GraphLayout.of(graph.build(), new int[2], "graph"),
            new SearchOptions(5, 1000, 0, 1, 0),
            false);
    List<Boost> boosts = List.of(new Boost(IntList.of(2), 21));
    search.begin(
        new HotwordCorrection(Correction.NONE, new PhraseMatcher(boosts, SAME_WORD, new BitSet())));
    search.step(new float[1]);
    search.step(new float[1]);
    assertThat(search.bestPath().words()).containsExactly(2);
  }

  private static double gain(List<Boost> boosts, int[] sentence) {
    IntList words = new IntArrayList();
    IntList.of(sentence).intStream().filter(w -> w != NOISE).forEach(w -> words.add(SAME_WORD[w]));
    Map<IntList, Float> weights = new HashMap<>();
    boosts.forEach(boost -> weights.put(boost.labels(), boost.weight()));
    double gain = 0;
    for (int from = 0; from < words.size(); from++) {
      for (int to = from + 1; to <= words.size(); to++) {
        gain += (to - from) * weights.getOrDefault(new IntArrayList(words.subList(from, to)), 0f);
      }
    }
    return gain;
  }

  /** Its history is the last word plus a shift, which changes whenever it may. */
  private static final class Bigram implements Correction {
    private int shift;

    static float cost(int before, int word) {
      return (before * 7 + word) % 5;
    }

    @Override
    public int start() {
      return shift;
    }

    @Override
    public long step(int history, int word) {
      return Correction.pack(cost(history - shift, word), word + shift);
    }

    @Override
    public float finalCost(int history) {
      return history - shift;
    }

    @Override
    public boolean retain(int[] histories, int count) {
      shift++;
      for (int i = 0; i < count; i++) {
        histories[i]++;
      }
      return true;
    }
  }
}
