package org.querent.train.internal.adapt;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import org.querent.lm.internal.table.NgramTable;

/** Adapts the words after one history at a time. One thread's scratch space. */
final class Family {
  /** What the geometric method adds to each word's count. */
  private static final double ADDED_COUNT = 0.01;

  /** Less mass than this is rounding: the unreliable words are then all that there is. */
  private static final double LEAST_REST = 1e-6;

  private static final double LEAST_PROBABILITY = 1e-30;
  private static final double TOLERANCE = 1e-6;
  private static final int MAX_STEPS = 60;

  private final Evidence evidence;
  private final Method method;

  /** The index of the history's first n-gram, from which the arrays below count. */
  private int first;

  private int size;
  private double historyCount;

  /** 0 for a reliable n-gram. */
  private double[] before = {};

  private double[] after = {};
  private double restFactor;

  Family(Evidence evidence, Method method) {
    this.evidence = evidence;
    this.method = method;
  }

  void adapt(int history, double weight) {
    NgramTable table = evidence.table();
    first = table.firstChild(evidence.length() - 1, history);
    size = table.firstChild(evidence.length() - 1, history + 1) - first;
    historyCount = evidence.historyCounts()[history];
    before = DoubleArrays.grow(before, size);
    after = DoubleArrays.grow(after, size);
    Arrays.fill(after, 0, size, 0);
    for (int i = 0; i < size; i++) {
      double p = NgramTable.linear(table.logProbability(evidence.length(), first + i));
      before[i] = count(i) > 0 ? Math.max(p, LEAST_PROBABILITY) : 0;
    }
    double mass = sum(before);
    restFactor = 1;
    if (mass == 0) {
      return;
    }
    double rest = Math.max(1 - mass, LEAST_REST);
    double restAfter = method == Method.EXPONENTIAL ? fit(rest, weight) : interpolate(weight);
    boolean hasRest = rest > LEAST_REST;
    double total = hasRest ? restAfter + sum(after) : sum(after) / mass;
    for (int i = 0; i < size; i++) {
      after[i] /= total;
    }
    restFactor = hasRest ? restAfter / total / rest : 1;
  }

  /** The factor for the probability of the n-gram with this index. */
  double factor(int index) {
    int i = index - first;
    return before[i] > 0 ? after[i] / before[i] : restFactor;
  }

  /** The factor for all words but the unreliable ones. */
  double restFactor() {
    return restFactor;
  }

  /** Returns the mass that is left. */
  private double interpolate(double weight) {
    double smoothedTotal = historyCount + ADDED_COUNT * evidence.table().size(1);
    for (int i = 0; i < size; i++) {
      if (before[i] > 0) {
        after[i] =
            method == Method.LINEAR
                ? (1 - weight) * before[i] + weight * count(i) / historyCount
                : before[i]
                    * Math.pow((count(i) + ADDED_COUNT) / smoothedTotal / before[i], weight);
      }
    }
    return Math.max(1 - sum(after), LEAST_PROBABILITY);
  }

  /**
   * Fits q = p exp(lambda) / Z, and returns the mass that is left. At the optimum, c - n q = lambda
   * / variance. For a given Z that is y + ln y = variance c + ln(variance n p / Z) in y = variance
   * n q. The total mass is convex and falls in ln Z, so Newton's method finds where it is one.
   */
  private double fit(double rest, double variance) {
    double scale = variance * historyCount;
    double logZ = 0;
    for (int steps = 1; ; steps++) {
      double restAfter = rest * Math.exp(-logZ);
      double excess = restAfter - 1;
      double slope = restAfter;
      for (int i = 0; i < size; i++) {
        if (before[i] > 0) {
          double y = omega(variance * count(i) + Math.log(scale * before[i]) - logZ);
          after[i] = y / scale;
          excess += after[i];
          slope += after[i] / (1 + y);
        }
      }
      double step = excess / slope;
      if (Math.abs(step) < TOLERANCE || steps == MAX_STEPS) {
        return restAfter;
      }
      logZ = Math.max(logZ + step, Math.log(rest));
    }
  }

  /** Wright's omega function: the y with y + ln y = z, to eight digits. */
  private static double omega(double z) {
    double y = z < 1 ? 1 / (1 + Math.exp(-z)) : z - Math.log(z);
    for (int step = 0; step < 3 && y > 0; step++) {
      y *= (1 + z - Math.log(y)) / (1 + y);
    }
    return y;
  }

  private double count(int i) {
    return evidence.counts()[first + i];
  }

  private double sum(double[] values) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += values[i];
    }
    return sum;
  }
}
