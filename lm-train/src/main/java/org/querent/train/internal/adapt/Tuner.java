package org.querent.train.internal.adapt;

import static org.querent.lm.internal.table.NgramTable.ABSENT;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.querent.io.Progress;
import org.querent.lm.internal.table.NgramTable;
import org.querent.train.internal.sort.Tasks;

/** Finds the weight of least perplexity. A trial adapts only the histories that the text has. */
final class Tuner {
  private static final int STEPS = 12;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;
  private static final double LEAST_MASS = 1e-9;

  /** So that the weight as it is printed gives the same model again. */
  private static final MathContext DIGITS = new MathContext(3);

  /**
   * A word of the text whose probability can change.
   *
   * @param index that of its n-gram of the adapted length, or {@code ABSENT}
   * @param covered in a longer model, the mass of the words that the history with one more word has
   *     itself; that history's back-off weight follows their factor
   */
  private record Token(int index, double covered) {}

  private final Evidence evidence;
  private final AdaptOptions options;
  private final List<Map.Entry<Integer, List<Token>>> histories;

  private Tuner(Evidence evidence, HeldOutText text, AdaptOptions options) {
    this.evidence = evidence;
    this.options = options;
    NgramTable table = evidence.table();
    int length = evidence.length();
    Map<Integer, List<Token>> tokens = new TreeMap<>();
    for (int[] ngram : text.ngrams()) {
      int from = ngram.length - length;
      int last = ngram.length - 1;
      int history = from < 0 ? ABSENT : table.find(ngram, from, last);
      if (history != ABSENT && (from == 0 || table.find(ngram, from - 1, last + 1) == ABSENT)) {
        int longer = from == 0 ? ABSENT : table.find(ngram, from - 1, last);
        tokens
            .computeIfAbsent(history, h -> new ArrayList<>())
            .add(new Token(table.child(length - 1, history, ngram[last]), covered(longer)));
      }
    }
    histories = List.copyOf(tokens.entrySet());
  }

  /** A golden-section search. */
  static double tune(Evidence evidence, HeldOutText text, AdaptOptions options, Progress progress) {
    progress.begin("tuning", STEPS);
    Tuner tuner = new Tuner(evidence, text, options);
    double near = 0;
    double far = 1;
    double best = GOLDEN;
    double bestGain = tuner.gain(best);
    for (int step = 1; step <= STEPS; step++) {
      double trial = near + far - best;
      double gain = tuner.gain(trial);
      boolean better = gain > bestGain || (gain == bestGain && trial < best);
      double worse = better ? best : trial;
      best = better ? trial : best;
      bestGain = Math.max(gain, bestGain);
      near = worse < best ? worse : near;
      far = worse > best ? worse : far;
      progress.advance(step);
    }
    return new BigDecimal(options.method().weightAt(best), DIGITS).doubleValue();
  }

  private double covered(int longer) {
    NgramTable table = evidence.table();
    int length = evidence.length();
    double mass = 0;
    if (longer != ABSENT) {
      for (int i = table.firstChild(length, longer);
          i < table.firstChild(length, longer + 1);
          i++) {
        mass += NgramTable.linear(table.logProbability(length, table.suffix(length + 1, i)));
      }
    }
    return mass;
  }

  /** The rise in the text's log likelihood. */
  private double gain(double position) {
    double weight = options.method().weightAt(position);
    double[] gains = new double[histories.size()];
    new Tasks(options.threads(), Progress.NONE)
        .run(
            "",
            gains.length,
            () -> {
              Family family = new Family(evidence, options.method());
              return task -> {
                family.adapt(histories.get(task).getKey(), weight);
                gains[task] = gain(family, histories.get(task).getValue());
              };
            });
    return Arrays.stream(gains).sum();
  }

  private static double gain(Family family, List<Token> tokens) {
    double gain = 0;
    for (Token token : tokens) {
      double factor = token.index() == ABSENT ? family.restFactor() : family.factor(token.index());
      double leftBefore = Math.max(1 - token.covered(), LEAST_MASS);
      double leftAfter = Math.max(1 - token.covered() * family.restFactor(), LEAST_MASS);
      gain += Math.log(factor * leftBefore / leftAfter);
    }
    return gain;
  }
}
