package org.querent.lm.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class NgramTableTest {
  private static final List<String> WORDS = List.of("a", "b", "c", "d", "e");

  @Property(tries = 100, seed = "1")
  void closesAModelWithoutChangingAScore(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int order) {
    Random random = new Random(seed);
    Map<List<String>, PlainModel.Entry> ngrams = new LinkedHashMap<>();
    for (int i = 0; i < 60; i++) {
      int[] ids = i < WORDS.size() ? new int[] {i} : draw(random, 1 + i % order);
      float backoff = ids.length < order ? random.nextFloat() - 0.7f : 0;
      ngrams.putIfAbsent(spell(ids), new PlainModel.Entry(-3 * random.nextFloat(), backoff));
    }
    PlainModel plain = new PlainModel(ngrams);
    NgramTable table = NgramTable.of(plain);
    Map<List<String>, PlainModel.Entry> listed = PlainModel.of(table).ngrams();
    assertThat(listed).containsAllEntriesOf(ngrams);
    for (List<String> ngram : listed.keySet()) {
      if (ngram.size() > 1) {
        assertThat(listed)
            .containsKey(ngram.subList(1, ngram.size()))
            .containsKey(ngram.subList(0, ngram.size() - 1));
      }
    }
    for (int i = 0; i < 300; i++) {
      int[] ids = draw(random, 1 + random.nextInt(order + 1));
      List<String> ngram = spell(ids);
      double expected = plain.score(ngram.subList(0, ids.length - 1), ngram.get(ids.length - 1));
      assertEquals(expected, table.score(ids, ids.length), 1e-5);
    }
  }

  private static int[] draw(Random random, int length) {
    return random.ints(length, 0, WORDS.size()).toArray();
  }

  private static List<String> spell(int[] ids) {
    return Arrays.stream(ids).mapToObj(WORDS::get).toList();
  }
}
