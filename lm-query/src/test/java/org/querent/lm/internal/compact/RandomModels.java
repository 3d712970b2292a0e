package org.querent.lm.internal.compact;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.table.PlainModel;

/** Seeded models with every irregularity: missing prefixes and suffixes, and idle back-offs. */
public final class RandomModels {
  private RandomModels() {}

  /** About {@code each} n-grams of each length; values come from so many {@code levels}. */
  public static PlainModel of(Random random, int order, int words, int each, int levels) {
    List<String> vocabulary = new ArrayList<>(SpecialWords.ALL);
    while (vocabulary.size() < words) {
      vocabulary.add("wörd" + vocabulary.size());
    }
    Map<List<String>, PlainModel.Entry> ngrams = new LinkedHashMap<>();
    List<List<String>> shorter = List.of();
    for (int length = 1; length <= order; length++) {
      List<List<String>> made = new ArrayList<>();
      for (int i = 0; i < (length == 1 ? words : each); i++) {
        List<String> ngram = new ArrayList<>();
        if (length > 1 && random.nextInt(5) > 0) {
          ngram.addAll(skewed(random, shorter));
        }
        while (ngram.size() < length) {
          ngram.add(length == 1 ? vocabulary.get(i) : skewed(random, vocabulary));
        }
        float probability = -7f * random.nextInt(levels) / levels + 0f;
        float backoff = 0.5f - 2f * random.nextInt(levels) / levels;
        boolean idle = length == order || random.nextBoolean();
        ngrams.put(ngram, new PlainModel.Entry(probability, idle ? 0 : backoff));
        made.add(ngram);
      }
      shorter = made;
    }
    return new PlainModel(ngrams);
  }

  /** Favours the start of the list, which gives blocks of all sizes. */
  static <T> T skewed(Random random, List<T> items) {
    return items.get((int) (items.size() * Math.pow(random.nextDouble(), 3)));
  }
}
