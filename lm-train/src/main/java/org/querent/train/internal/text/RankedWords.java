package org.querent.train.internal.text;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.lm.internal.SpecialWords;
import org.querent.train.TrainOptions;

/**
 * The ids of the words of a text: the special words, the kept words by falling count, and last the
 * words that the model will lack. Those need ids too, because their n-grams bear on the discounts
 * and on the counts of shorter n-grams.
 *
 * @param kept the model's words, by id
 * @param counts by id, for the words that are not kept as well
 * @param ids the id of each word that {@link #of} was given
 */
public record RankedWords(List<String> kept, long[] counts, int[] ids) {
  public static final int UNKNOWN = 0;
  public static final int START = 1;
  public static final int END = 2;

  /**
   * Applies the limits of the vocabulary, and the cut-off for single words.
   *
   * @param words different words in any order, with or without the special ones; {@code </s>} is
   *     counted once for each sentence, and the count of {@code <s>} is ignored
   * @param allowed the content of the options' word list, if there is one
   * @param name what to call the text in messages
   */
  public static RankedWords of(
      List<String> words,
      long[] counts,
      @Nullable Set<String> allowed,
      TrainOptions options,
      String name,
      Consumer<String> warnings) {
    int[] ids = words.stream().mapToInt(SpecialWords.ALL::indexOf).toArray();
    int[] ranking = IntStream.range(0, ids.length).filter(i -> ids[i] < 0).toArray();
    if (ranking.length == 0) {
      throw new QuerentException(name, "there are no words to train on");
    }
    IntArrays.quickSort(
        ranking,
        (a, b) ->
            counts[a] != counts[b]
                ? Long.compare(counts[b], counts[a])
                : words.get(a).compareTo(words.get(b)));
    List<String> kept = new ArrayList<>(SpecialWords.ALL);
    long tokens = 0;
    long unlisted = 0;
    for (int i : ranking) {
      tokens += counts[i];
      if (allowed != null && !allowed.contains(words.get(i))) {
        unlisted += counts[i];
      } else if (counts[i] > options.cutoff(1)
          && kept.size() - SpecialWords.ALL.size() < options.maxWords()) {
        ids[i] = kept.size();
        kept.add(words.get(i));
      }
    }
    if (unlisted > tokens / 2) {
      String doubt = "; do they differ in letter case?";
      if (unlisted == tokens) {
        throw new QuerentException(
            String.valueOf(options.vocabulary()), "it has no word of " + name + doubt);
      }
      warnings.accept(options.vocabulary() + " lacks most of the words of " + name + doubt);
    }
    if (kept.size() == SpecialWords.ALL.size()) {
      throw new QuerentException(name, "no word occurs more often than the first cut-off");
    }
    int size = kept.size();
    for (int i : ranking) {
      if (ids[i] < 0) {
        ids[i] = options.mapToUnknown() ? UNKNOWN : size++;
      }
    }
    long[] countsById = new long[size];
    for (int i = 0; i < ids.length; i++) {
      countsById[ids[i]] += ids[i] == START ? 0 : counts[i];
    }
    return new RankedWords(List.copyOf(kept), countsById, ids);
  }

  /** The number of ids. */
  public int size() {
    return counts.length;
  }
}
