package org.querent.decoder.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.results.Hypothesis;
import org.querent.decoder.internal.results.TimedWord;

class TranscriptChainTest {
  @Property(tries = 100, seed = "1")
  void theJoinedListHoldsTheCheapestOfAllCombinations(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int length) {
    Random random = new Random(seed);
    TranscriptChain chain = new TranscriptChain(length);
    List<Transcript> all = List.of(sentence(List.of(), 0));
    for (int piece = 0; piece < 4; piece++) {
      List<Transcript> entries = new ArrayList<>();
      List<Transcript> longer = new ArrayList<>();
      for (double cost : random.doubles(1 + random.nextInt(length)).sorted().toArray()) {
        String word = "w" + entries.size();
        entries.add(sentence(List.of(new TimedWord(word, 1, 2, 0.5)), cost));
        for (Transcript start : all) {
          List<Word> words = new ArrayList<>(start.words());
          words.add(new TimedWord(word, 10 * piece + 1, 10 * piece + 2, 0.5));
          longer.add(sentence(words, start.cost() + cost));
        }
      }
      Transcript best = entries.get(0);
      chain.add(new Hypothesis(best.words(), best.cost(), 0, 0, true, entries), 10 * piece);
      all = longer;
    }
    assertThat(chain.join().nbest())
        .isEqualTo(
            all.stream().sorted(Comparator.comparing(Transcript::cost)).limit(length).toList());
  }

  private static Transcript sentence(List<Word> words, double cost) {
    return new Hypothesis(words, cost, 0, 0, true, List.of());
  }
}
