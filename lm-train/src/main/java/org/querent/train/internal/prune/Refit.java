package org.querent.train.internal.prune;

import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.table.NgramTable;

/**
 * Gives the n-grams that pruning has kept the probabilities that bring the small model closest to
 * the large one in relative entropy.
 *
 * <p>The likelihood of the large model's text falls apart into one term for each history. A history
 * chooses among its words and backing off; but a token that a longer history has passed down cannot
 * be one of that history's words. This is a choice from varying subsets, and its minorize-maximize
 * step sets each probability to the mass that chose it over the mass that could have.
 */
final class Refit {
  private static final int STEPS = 12;

  /** The weight of the old probabilities, which decide where hardly any text arrives. */
  private static final double PRIOR = 1e-6;

  private final NgramTable table;
  private final double[][] histories;
  private final double[][] ngrams;
  private final int sentenceStart;

  /** Takes the {@link Marginals} of the large model, by the indices of the small one. */
  Refit(NgramTable table, double[][] histories, double[][] ngrams) {
    this.table = table;
    this.histories = histories;
    this.ngrams = ngrams;
    sentenceStart = table.special(SpecialWords.START);
  }

  /** Replaces the log10 probabilities of the children of all histories of one length. */
  void fit(int length, float[] logProbabilities) {
    int size = table.size(length + 1);
    boolean longest = length + 1 == table.order();
    double[] chosen = ngrams[length + 1].clone();
    for (int i = 0; !longest && i < table.size(length + 2); i++) {
      chosen[table.suffix(length + 2, i)] -= ngrams[length + 2][i];
    }
    double[] p = new double[size];
    for (int history = 0; history < table.size(length); history++) {
      for (int i = first(length, history); i < first(length, history + 1); i++) {
        p[i] = predicted(length + 1, i) ? NgramTable.linear(logProbabilities[i]) : 0;
        chosen[i] = Math.max(0, chosen[i]) + PRIOR * histories[length][history] * p[i];
      }
    }
    double[] backedOff = backedOff(length);
    double[] passedDown = longest ? new double[0] : backedOff(length + 1);
    for (int step = 0; step < (longest ? 1 : STEPS); step++) {
      improve(length, p, chosen, backedOff, passedDown);
    }
    for (int i = 0; i < size; i++) {
      if (predicted(length + 1, i) && logProbabilities[i] > NgramTable.LOG_ZERO) {
        logProbabilities[i] = (float) Math.max(Math.log10(p[i]), NgramTable.LOG_ZERO);
      }
    }
  }

  private void improve(
      int length, double[] p, double[] chosen, double[] backedOff, double[] passedDown) {
    double[] offered = histories[length].clone();
    double[] barred = new double[p.length];
    for (int longer = 0; longer < passedDown.length; longer++) {
      int from = first(length + 1, longer);
      int to = first(length + 1, longer + 1);
      double allowed = 1;
      for (int i = from; i < to; i++) {
        allowed -= p[table.suffix(length + 2, i)];
      }
      double mass = passedDown[longer] / Math.max(allowed, Pruner.LEAST_MASS);
      offered[table.suffix(length + 1, longer)] += mass - histories[length + 1][longer];
      for (int i = from; i < to; i++) {
        barred[table.suffix(length + 2, i)] += mass;
      }
    }
    for (int history = 0; history < offered.length; history++) {
      double prior = PRIOR * histories[length][history];
      double total = backedOff[history] / (Math.max(0, offered[history]) + prior);
      for (int i = first(length, history); i < first(length, history + 1); i++) {
        p[i] = chosen[i] / (Math.max(0, offered[history] - barred[i]) + prior);
        total += p[i];
      }
      for (int i = first(length, history); i < first(length, history + 1); i++) {
        p[i] /= Math.max(total, Double.MIN_NORMAL);
      }
    }
  }

  /** For each history, the share of tokens that follow it and are none of its words. */
  private double[] backedOff(int length) {
    double[] mass = new double[table.size(length)];
    for (int history = 0; length > 0 && history < mass.length; history++) {
      double left = histories[length][history];
      for (int i = first(length, history); i < first(length, history + 1); i++) {
        left -= ngrams[length + 1][i];
      }
      mass[history] = Math.max(left, Pruner.LEAST_MASS * histories[length][history]);
    }
    return mass;
  }

  private int first(int length, int history) {
    return table.firstChild(length, history);
  }

  private boolean predicted(int length, int index) {
    return table.word(length, index) != sentenceStart;
  }
}
