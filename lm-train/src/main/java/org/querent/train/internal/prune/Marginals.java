package org.querent.train.internal.prune;

import java.util.Arrays;
import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.table.NgramTable;

/**
 * How often each history and each n-gram occurs in the text that a model generates.
 *
 * <p>The lower orders of a model do not tell: under Kneser-Ney smoothing they hold what is left
 * after the higher ones, and pruning that takes them for marginals does great harm. So the model is
 * run as a Markov chain over its histories, by power iteration, at one sweep of the table a step.
 */
final class Marginals {
  /** Steps beyond the order. The chain forgets its start within a few words. */
  private static final int EXTRA_STEPS = 5;

  /** Keeps the conditional probabilities of an unreachable history defined. */
  private static final double LEAST_SHARE = 1e-30;

  /** By length and index: the share of tokens that follow this history. */
  final double[][] histories;

  /** By length and index: the share of tokens that end this n-gram. */
  final double[][] ngrams;

  private final NgramTable table;
  private final int order;
  private final int sentenceStart;
  private final int sentenceEnd;

  Marginals(NgramTable table) {
    this.table = table;
    order = table.order();
    sentenceStart = table.special(SpecialWords.START);
    sentenceEnd = table.special(SpecialWords.END);
    histories = new double[order][];
    ngrams = new double[order + 1][];
    Arrays.setAll(histories, length -> new double[table.size(length)]);
    Arrays.setAll(ngrams, length -> new double[table.size(length)]);
    histories[0][0] = 1;
    for (int step = 0; step < order + EXTRA_STEPS; step++) {
      emit();
      move();
    }
    // Emitting uses up the shares of the histories, and the result needs both sides of one step.
    double[][] shares = Arrays.stream(histories).map(double[]::clone).toArray(double[][]::new);
    emit();
    System.arraycopy(shares, 0, histories, 0, order);
    addToSuffixes(histories);
    addToSuffixes(ngrams);
  }

  /**
   * From the share of tokens whose longest history is each one, finds the share whose longest match
   * is each n-gram. What backs off is offered to all words of the suffix, and then taken back from
   * those that the longer history has itself.
   */
  private void emit() {
    for (double[] level : ngrams) {
      Arrays.fill(level, 0);
    }
    for (int length = order - 1; length >= 0; length--) {
      double[] longer = ngrams[length + 1];
      for (int history = 0; history < table.size(length); history++) {
        double mass = histories[length][history];
        float backoff = table.backoff(length, history);
        double passed = backoff == 0 ? mass : mass * NgramTable.linear(backoff);
        int end = table.firstChild(length, history + 1);
        for (int i = table.firstChild(length, history); i < end; i++) {
          // <s> is never predicted, whatever number a toolkit has written for it.
          longer[i] =
              table.word(length + 1, i) == sentenceStart
                  ? 0
                  : Math.max(0, mass + longer[i])
                      * NgramTable.linear(table.logProbability(length + 1, i));
          ngrams[length][table.suffix(length + 1, i)] -= passed;
        }
        if (length > 0) {
          histories[length - 1][table.suffix(length, history)] += passed;
        }
      }
    }
    ngrams[0][0] = 0;
  }

  /** Each n-gram that matched becomes the next history, and {@code </s>} starts a new sentence. */
  private void move() {
    for (double[] level : histories) {
      Arrays.fill(level, LEAST_SHARE);
    }
    // A model need not be normalized, and its mass must neither die out nor blow up.
    double total = Double.MIN_NORMAL;
    for (double[] level : ngrams) {
      for (double share : level) {
        total += share;
      }
    }
    double ended = 0;
    for (int length = 1; length <= order; length++) {
      for (int i = 0; i < table.size(length); i++) {
        double share = ngrams[length][i] / total;
        if (table.word(length, i) == sentenceEnd) {
          ended += share;
        } else if (length < order) {
          histories[length][i] += share;
        } else {
          histories[length - 1][table.suffix(length, i)] += share;
        }
      }
    }
    if (order > 1 && sentenceStart >= 0) {
      histories[1][sentenceStart] += ended;
    } else {
      histories[0][0] += ended;
    }
  }

  private void addToSuffixes(double[][] shares) {
    for (int length = shares.length - 1; length > 0; length--) {
      for (int i = 0; i < shares[length].length; i++) {
        shares[length - 1][table.suffix(length, i)] += shares[length][i];
      }
    }
  }
}
