package org.querent.train.internal.smooth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.querent.train.Smoothing;
import org.querent.train.internal.text.RankedWords;

/**
 * Probabilities and back-off weights from counts. A "count" is the result of {@link #count}, and a
 * length is that of the n-gram whose last word is predicted.
 */
public final class Smoother implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double STUPID_FACTOR = 0.4;
  private static final double LOG10_E = 1 / Math.log(10);

  /** The least mass that the shorter history has left, where rounding would leave none. */
  private static final double LEAST_MASS = 1e-15;

  private final Smoothing smoothing;
  private final Discounts[] discounts;
  private final int predictedWords;

  /**
   * Estimates the discounts.
   *
   * @param keptWords the size of the model's vocabulary, with the special words
   * @param warnings hears of the orders whose counts give no usable discounts
   */
  public Smoother(
      Smoothing smoothing, CountsOfCounts counts, int keptWords, Consumer<String> warnings) {
    this.smoothing = smoothing;
    predictedWords = keptWords - 1;
    discounts = new Discounts[counts.order() + 1];
    List<String> failed = new ArrayList<>();
    for (int length = 1; length <= counts.order(); length++) {
      Discounts found = Discounts.estimate(counts, length);
      if (smoothing == Smoothing.STUPID || counts.isEmpty(length)) {
        found = Discounts.NONE;
      } else if (!found.freesMass() || (smoothing == Smoothing.ABSOLUTE && !found.leavesMass())) {
        found = Discounts.FALLBACK;
        failed.add(length + "-grams");
      }
      discounts[length] = found;
    }
    if (!failed.isEmpty()) {
      warnings.accept(
          "too few "
              + String.join(", ", failed)
              + " occur 1 to 4 times to estimate their discounts, so 0.5, 1 and 1.5 are used;"
              + " this is usual for a small or repetitive text, and for counts with a threshold");
    }
  }

  /**
   * The count that smoothing works on. Under Kneser-Ney it is the number of different words before
   * the n-gram, unless none is on record, as for the highest order and after {@code <s>}.
   *
   * @param raw how often the n-gram occurs
   * @param predecessors how many n-grams, kept or not, add one word in front of it
   */
  public static long count(Smoothing smoothing, long raw, long predecessors) {
    return smoothing == Smoothing.KNESER_NEY && predecessors > 0 ? predecessors : raw;
  }

  /** The probability of a word alone. That of {@code <s>}, which is never predicted, is 1. */
  public double unigram(int word, long count, Followers all) {
    if (word == RankedWords.START) {
      return 1;
    }
    if (smoothing == Smoothing.STUPID) {
      return (count > 0 ? (double) count : STUPID_FACTOR) / (double) all.total;
    }
    return discounted(1, count, all) + freed(1, all) / predictedWords;
  }

  /**
   * The probability of a kept word after a history of one word or more.
   *
   * @param lower its probability after the history without its oldest word
   */
  public double probability(int length, long count, Followers history, double lower) {
    double own = discounted(length, count, history);
    return interpolates(history) ? own + freed(length, history) * lower : own;
  }

  /**
   * The back-off weight of a history that has kept followers.
   *
   * @param lowerSum the sum of {@code lower} over them
   */
  public double backoff(int length, Followers history, double lowerSum) {
    if (smoothing == Smoothing.STUPID) {
      return STUPID_FACTOR;
    }
    double freed = freed(length, history);
    return interpolates(history) ? freed : freed / Math.max(1 - lowerSum, LEAST_MASS);
  }

  /** The back-off weight of an n-gram below the highest order that has no kept follower. */
  public double backoffWithoutFollowers(int lastWord) {
    return smoothing == Smoothing.STUPID && lastWord != RankedWords.END ? STUPID_FACTOR : 1;
  }

  /** A probability or a weight as a model stores it. */
  public static float log10(double value) {
    return (float) (Math.log(value) * LOG10_E);
  }

  /** A history that every word follows has none to back off to, so all share the freed mass. */
  private boolean interpolates(Followers history) {
    return smoothing == Smoothing.KNESER_NEY
        || (smoothing == Smoothing.ABSOLUTE && history.kept() == predictedWords);
  }

  private double discounted(int length, long count, Followers history) {
    return ((double) count - discounts[length].of(count)) / (double) history.total;
  }

  private double freed(int length, Followers history) {
    Discounts d = discounts[length];
    double mass =
        d.one() * (double) history.ones
            + d.two() * (double) history.twos
            + d.more() * (double) history.more;
    return (mass + (double) history.dropped) / (double) history.total;
  }
}
