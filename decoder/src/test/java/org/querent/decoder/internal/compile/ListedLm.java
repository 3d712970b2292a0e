package org.querent.decoder.internal.compile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.querent.lm.internal.NgramSource;

/** A back-off model as a plain map, scored by the definition. */
public final class ListedLm implements NgramSource {
  private final List<String> words;
  private final int order;
  private final Map<List<String>, float[]> ngrams = new LinkedHashMap<>();

  private ListedLm(List<String> words, int order) {
    this.words = words;
    this.order = order;
  }

  public static ListedLm copyOf(NgramSource source) {
    ListedLm lm = new ListedLm(source.words(), source.order());
    source.forEach(
        (ids, length, probability, backoff) -> {
          List<String> ngram = new ArrayList<>();
          for (int i = 0; i < length; i++) {
            ngram.add(lm.words.get(ids[i]));
          }
          lm.ngrams.put(ngram, new float[] {probability, backoff});
        });
    return lm;
  }

  /**
   * Prefixes and suffixes may be missing. With {@code shortcuts}, back-off weights have either sign
   * and backing off often beats an n-gram; without, it never does.
   */
  public static ListedLm random(
      Random random, List<String> vocabulary, int order, boolean shortcuts) {
    List<String> words = new ArrayList<>(vocabulary);
    words.add(random.nextInt(words.size()), "</s>");
    words.add(random.nextInt(words.size()), "<s>");
    ListedLm lm = new ListedLm(words, order);
    for (int length = 1; length <= order; length++) {
      for (int i = 0; i < (length == 1 ? words.size() : 3 * words.size()); i++) {
        List<String> ngram = new ArrayList<>();
        for (int at = 0; at < length; at++) {
          String mark = at == 0 ? "<s>" : at == length - 1 ? "</s>" : null;
          String word = vocabulary.get(random.nextInt(vocabulary.size()));
          ngram.add(
              length == 1 ? words.get(i) : mark != null && random.nextInt(4) == 0 ? mark : word);
        }
        float probability =
            shortcuts ? -3 * random.nextFloat() : length - order - 0.1f * random.nextFloat();
        float backoff = shortcuts ? 0.5f - 1.5f * random.nextFloat() : -0.1f * random.nextFloat();
        lm.ngrams.put(ngram, new float[] {probability, length < order ? backoff : 0});
      }
    }
    return lm;
  }

  /** Adds a word that is in no longer n-gram. */
  public void addUnigram(String word, double cost) {
    ngrams.put(List.of(word), new float[] {(float) (-cost / Math.log(10)), 0});
  }

  /** The cost of a whole sentence, as a negated natural logarithm. */
  public double cost(List<String> sentence) {
    List<String> all = new ArrayList<>(sentence);
    all.add(0, "<s>");
    all.add("</s>");
    double log10 = 0;
    for (int end = 2; end <= all.size(); end++) {
      int from = Math.max(0, end - order);
      for (; !ngrams.containsKey(all.subList(from, end)); from++) {
        log10 += ngrams.getOrDefault(all.subList(from, end - 1), new float[2])[1];
      }
      log10 += ngrams.get(all.subList(from, end))[0];
    }
    return -log10 * Math.log(10);
  }

  @Override
  public int order() {
    return order;
  }

  @Override
  public List<String> words() {
    return words;
  }

  @Override
  public void forEach(Visitor visitor) {
    ngrams.forEach(
        (ngram, weights) ->
            visitor.visit(
                ngram.stream().mapToInt(words::indexOf).toArray(),
                ngram.size(),
                weights[0],
                weights[1]));
  }
}
