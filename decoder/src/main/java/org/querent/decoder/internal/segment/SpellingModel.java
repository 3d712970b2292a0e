package org.querent.decoder.internal.segment;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.querent.wfst.internal.PairTable;

/**
 * What a new word is likely to look like: a Witten-Bell n-gram model of the characters of the known
 * words. Each word counts once, as new words resemble rare ones. A state is the longest n-gram seen
 * that ends the word so far.
 */
final class SpellingModel {
  private static final int ORDER = 4;
  private static final int EMPTY = 0;
  private static final int BEGIN = Character.MAX_CODE_POINT + 1;
  private static final int END = BEGIN + 1;

  /** A character that no word has is one of about this many. */
  private static final double UNSEEN = 1000;

  /** An n-gram is a pair of the n-gram before its last symbol, and that symbol. */
  private final PairTable ngrams;

  private final int[] suffix;
  private final int start;
  private final float[] cost;
  private final float[] backoff;
  private final float[] endCost;

  /** Counts the n-grams of words. */
  static final class Counts {
    private final PairTable ngrams = new PairTable();
    private final IntArrayList counts = IntArrayList.of(0);
    private final IntArrayList suffixes = IntArrayList.of(EMPTY);

    Counts() {
      ngrams.intern(-1, 0);
      extend(EMPTY, BEGIN);
    }

    void add(Characters word) {
      int[] last = new int[ORDER + 1];
      last[1] = ngrams.find(EMPTY, BEGIN);
      for (int i = 0; i <= word.count(); i++) {
        int symbol = i < word.count() ? word.symbol(i) : END;
        for (int length = Math.min(ORDER, i + 2); length > 0; length--) {
          last[length] = extend(last[length - 1], symbol);
          counts.elements()[last[length]]++;
        }
      }
    }

    /** An n-gram gets a higher number than its suffix. */
    private int extend(int context, int symbol) {
      int ngram = ngrams.find(context, symbol);
      if (ngram == PairTable.ABSENT) {
        int shorter = context == EMPTY ? EMPTY : extend(suffixes.getInt(context), symbol);
        ngram = ngrams.intern(context, symbol);
        suffixes.add(shorter);
        counts.add(0);
      }
      return ngram;
    }
  }

  SpellingModel(Counts seen) {
    ngrams = seen.ngrams;
    suffix = seen.suffixes.toIntArray();
    start = ngrams.find(EMPTY, BEGIN);
    int size = ngrams.size();
    double[] tokens = new double[size];
    double[] types = new double[size];
    for (int ngram = start + 1; ngram < size; ngram++) {
      tokens[ngrams.first(ngram)] += seen.counts.getInt(ngram);
      types[ngrams.first(ngram)]++;
    }
    cost = new float[size];
    backoff = new float[size];
    cost[EMPTY] = (float) Math.log(UNSEEN + types[EMPTY]);
    for (int ngram = 0; ngram < size; ngram++) {
      backoff[ngram] = types[ngram] == 0 ? 0 : (float) Math.log1p(tokens[ngram] / types[ngram]);
      if (ngram > start) {
        int context = ngrams.first(ngram);
        double count = seen.counts.getInt(ngram) + types[context] * Math.exp(-cost[suffix[ngram]]);
        cost[ngram] = (float) Math.log((tokens[context] + types[context]) / count);
      }
    }
    endCost = new float[size];
    float[] sum = new float[1];
    for (int state = 0; state < size; state++) {
      sum[0] = 0;
      advance(state, END, sum);
      endCost[state] = sum[0];
    }
  }

  /**
   * Sets {@code costs[k]} to the cost of the {@code k} characters at {@code from} as a whole word,
   * for each {@code k} from 1 to {@code longest}.
   */
  void spell(Characters text, int from, int longest, float[] costs) {
    costs[0] = 0;
    for (int length = 1, state = start; length <= longest; length++) {
      state = advance(state, text.symbol(from + length - 1), costs);
      costs[length] = costs[0] + endCost[state];
    }
  }

  /** Adds the cost of a symbol to {@code sum[0]}, and returns the next state. */
  private int advance(int from, int symbol, float[] sum) {
    for (int state = from; ; state = suffix[state]) {
      int ngram = ngrams.find(state, symbol);
      if (ngram != PairTable.ABSENT) {
        sum[0] += cost[ngram];
        return ngram;
      }
      sum[0] += backoff[state];
      if (state == EMPTY) {
        sum[0] += cost[EMPTY];
        return EMPTY;
      }
    }
  }
}
