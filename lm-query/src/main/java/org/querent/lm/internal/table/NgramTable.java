package org.querent.lm.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.SpecialWords;

/**
 * A back-off model as a trie of sorted primitive arrays, at 16 to 24 bytes for each n-gram.
 *
 * <p>An n-gram is named by its length and its index among those of that length, in the
 * lexicographic order of word ids. A unigram's index is its word id, and the empty history is index
 * 0 of length 0. The table is closed: with each n-gram it holds the prefix and the suffix that are
 * one word shorter. Those that the source lacks are added with the probability that backing off
 * gives them, so that no score changes.
 */
public final class NgramTable implements NgramSource {
  /** The index of an n-gram that is not there. */
  public static final int ABSENT = -1;

  /** What ARPA files write for the logarithm of zero. */
  public static final float LOG_ZERO = -99;

  /** The least mass that a history leaves for backing off, where rounding would leave none. */
  private static final double LEAST_MASS = 1e-9;

  private static final double LN_10 = Math.log(10);

  private final List<String> words;
  private final Level[] levels;

  /** The words that had a unigram in the source. The others hold {@link #LOG_ZERO}. */
  private final BitSet listed;

  /** The n-grams of one length. The longest have no back-off weights and no children. */
  static final class Level {
    int[] words = {};
    float[] probabilities = {};
    float[] backoffs = {};
    int[] firstChild = {};
    int[] suffixes = {};
  }

  NgramTable(List<String> words, Level[] levels, BitSet listed) {
    this.listed = listed;
    this.words = words;
    this.levels = levels;
  }

  /** Reads {@code source} once. Of an n-gram that it lists twice, the first counts. */
  public static NgramTable of(NgramSource source) {
    return source instanceof NgramTable table ? table : TableBuilder.build(source);
  }

  /** Ten to the power of {@code log10}. */
  public static double linear(double log10) {
    return Math.exp(log10 * LN_10);
  }

  @Override
  public int order() {
    return levels.length - 1;
  }

  @Override
  public List<String> words() {
    return words;
  }

  @Override
  public List<Long> expectedCounts() {
    return IntStream.rangeClosed(1, order()).mapToObj(length -> (long) size(length)).toList();
  }

  /** The id of one of the {@link SpecialWords}, or {@link #ABSENT}. */
  public int special(String word) {
    int id = SpecialWords.complete(words).indexOf(word);
    return id < words.size() ? id : ABSENT;
  }

  /** Whether the source had a unigram of this word. */
  public boolean isListed(int word) {
    return listed.get(word);
  }

  /**
   * The n-grams to write to a file: all but the unigrams that the source lacked and that no longer
   * n-gram needs. So a model without {@code <unk>} does not gain one.
   */
  public NgramSource withoutUnusedWords() {
    BitSet used = (BitSet) listed.clone();
    if (order() > 1) {
      forEach(
          2,
          (ngram, length, probability, backoff) -> {
            used.set(ngram[0]);
            used.set(ngram[1]);
          });
    }
    return new UsedWords(this, used);
  }

  private record UsedWords(NgramTable table, BitSet used) implements NgramSource {
    @Override
    public int order() {
      return table.order();
    }

    @Override
    public List<String> words() {
      return table.words();
    }

    @Override
    public List<Long> expectedCounts() {
      List<Long> counts = new ArrayList<>(table.expectedCounts());
      counts.set(0, (long) used.cardinality());
      return counts;
    }

    @Override
    public void forEach(Visitor visitor) {
      table.forEach(1, used.stream(), visitor);
      for (int length = 2; length <= order(); length++) {
        table.forEach(length, visitor);
      }
    }
  }

  /** The number of n-grams of one length. */
  public int size(int length) {
    return levels[length].words.length;
  }

  /** The number of n-grams of all lengths. */
  public long size() {
    return Arrays.stream(levels).skip(1).mapToLong(level -> level.words.length).sum();
  }

  /** The last word of an n-gram. */
  public int word(int length, int index) {
    return levels[length].words[index];
  }

  public float logProbability(int length, int index) {
    return levels[length].probabilities[index];
  }

  /** The log10 back-off weight, 0 where there is none. */
  public float backoff(int length, int index) {
    return length == order() ? 0 : levels[length].backoffs[index];
  }

  /**
   * The n-grams that add a word to this one have the indices from {@code firstChild(length, index)}
   * up to {@code firstChild(length, index + 1)}. The length must be below the order.
   */
  public int firstChild(int length, int index) {
    return levels[length].firstChild[index];
  }

  /** The index of the n-gram without its oldest word. */
  public int suffix(int length, int index) {
    return levels[length].suffixes[index];
  }

  /** The index of the n-gram that adds {@code word} to this one, or {@link #ABSENT}. */
  public int child(int length, int index, int word) {
    if (length == 0) {
      return word;
    }
    int[] first = levels[length].firstChild;
    int found = Arrays.binarySearch(levels[length + 1].words, first[index], first[index + 1], word);
    return Math.max(found, ABSENT);
  }

  /** The index of the n-gram {@code ngram[from, to)}, or {@link #ABSENT}. */
  public int find(int[] ngram, int from, int to) {
    int index = to - from > order() ? ABSENT : 0;
    for (int i = from; i < to && index != ABSENT; i++) {
      index = child(i - from, index, ngram[i]);
    }
    return index;
  }

  /** The log10 probability of the last word of {@code ngram[0, length)} after the others. */
  public float score(int[] ngram, int length) {
    float backoffs = 0;
    for (int from = Math.max(0, length - order()); ; from++) {
      int context = length - 1 - from;
      int history = find(ngram, from, length - 1);
      if (history != ABSENT) {
        int index = child(context, history, ngram[length - 1]);
        if (index != ABSENT) {
          return backoffs + logProbability(context + 1, index);
        }
        backoffs += backoff(context, history);
      }
    }
  }

  /** Visits the n-grams of each length in the order of their indices. */
  @Override
  public void forEach(Visitor visitor) {
    for (int length = 1; length <= order(); length++) {
      forEach(length, visitor);
    }
  }

  /** Visits the n-grams of one length in the order of their indices. */
  public void forEach(int length, Visitor visitor) {
    forEach(length, IntStream.range(0, size(length)), visitor);
  }

  /** Visits the n-grams of one length that have the given indices, which must ascend. */
  public void forEach(int length, IntStream indices, Visitor visitor) {
    int[] ngram = new int[order()];
    int[] path = new int[length + 1];
    for (var iterator = indices.iterator(); iterator.hasNext(); ) {
      int index = iterator.nextInt();
      path[length] = index;
      for (int n = length; n > 0; n--) {
        ngram[n - 1] = word(n, path[n]);
        while (firstChild(n - 1, path[n - 1] + 1) <= path[n]) {
          path[n - 1]++;
        }
      }
      visitor.visit(ngram, length, logProbability(length, index), backoff(length, index));
    }
  }

  /**
   * The same n-grams with other probabilities, and with the back-off weights under which each
   * history sums to one.
   *
   * @param logProbabilities by length, then by index; the arrays become part of the result
   */
  public NgramTable withProbabilities(float[][] logProbabilities) {
    Level[] result = new Level[levels.length];
    result[0] = levels[0];
    for (int length = 1; length <= order(); length++) {
      Level level = new Level();
      level.words = levels[length].words;
      level.firstChild = levels[length].firstChild;
      level.suffixes = levels[length].suffixes;
      level.probabilities = logProbabilities[length];
      result[length] = level;
    }
    NgramTable table = new NgramTable(words, result, listed);
    for (int length = 1; length < order(); length++) {
      result[length].backoffs = table.normalizingBackoffs(length);
    }
    return table;
  }

  private float[] normalizingBackoffs(int length) {
    int sentenceStart = special(SpecialWords.START);
    float[] backoffs = new float[size(length)];
    for (int history = 0; history < backoffs.length; history++) {
      double left = 1;
      double leftBelow = 1;
      for (int i = firstChild(length, history); i < firstChild(length, history + 1); i++) {
        if (word(length + 1, i) != sentenceStart) {
          left -= linear(logProbability(length + 1, i));
          leftBelow -= linear(logProbability(length, suffix(length + 1, i)));
        }
      }
      backoffs[history] =
          (float) Math.log10(Math.max(left, LEAST_MASS) / Math.max(leftBelow, LEAST_MASS));
    }
    return backoffs;
  }
}
