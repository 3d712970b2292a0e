package org.querent.train.internal.prune;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable;

/**
 * Entropy-based pruning (Stolcke, 1998): each n-gram is judged by the relative entropy between the
 * model with it and the model without it. Probabilities of histories and of lower orders come from
 * {@link Marginals}. An n-gram that is kept keeps its prefix and its suffix, so that every toolkit
 * reads the result.
 */
public final class Pruner {
  /** The least mass that is left for backing off, where rounding would leave none. */
  static final double LEAST_MASS = 1e-7;

  private final NgramTable table;
  private final Marginals marginals;
  private final int order;

  /** By length and index: the loss in nats for each token if this n-gram went. */
  private final float[][] losses;

  private Pruner(NgramTable table, int order) {
    this.table = table;
    this.order = order;
    marginals = new Marginals(table);
    losses = new float[order + 1][];
    Arrays.setAll(losses, length -> new float[table.size(length)]);
    for (int length = order - 1; length > 0; length--) {
      judgeChildren(length);
    }
    Arrays.fill(losses[1], Float.POSITIVE_INFINITY);
  }

  /** The pruned model, with the same words and ids. The whole source is held in memory. */
  public static NgramTable prune(NgramSource source, PruneOptions options) {
    NgramTable table = NgramTable.of(source);
    int order = Math.min(table.order(), options.maxOrder());
    if (order == table.order() && options.threshold() == 0 && table.size() <= options.maxNgrams()) {
      return table;
    }
    Pruner pruner = new Pruner(table, order);
    double byThreshold = options.threshold() == 0 ? -1 : Math.log1p(options.threshold());
    return pruner.keepAbove(
        Math.max(byThreshold, pruner.cutoff(options.maxNgrams())), options.refit());
  }

  private void judgeChildren(int length) {
    for (int history = 0; history < table.size(length); history++) {
      int from = table.firstChild(length, history);
      int to = table.firstChild(length, history + 1);
      double share = marginals.histories[length][history];
      double shareBelow = marginals.histories[length - 1][table.suffix(length, history)];
      double left = 1;
      double leftBelow = 1;
      for (int i = from; i < to; i++) {
        left -= marginals.ngrams[length + 1][i] / share;
        leftBelow -= marginals.ngrams[length][table.suffix(length + 1, i)] / shareBelow;
      }
      left = Math.max(left, LEAST_MASS);
      leftBelow = Math.max(leftBelow, LEAST_MASS);
      for (int i = from; i < to; i++) {
        int suffix = table.suffix(length + 1, i);
        double p = marginals.ngrams[length + 1][i] / share;
        double below = marginals.ngrams[length][suffix] / shareBelow;
        double backoff = (left + p) / (leftBelow + below);
        double own = p > 0 ? p * Math.log(p / (backoff * below)) : 0;
        double others = left * Math.log(left / leftBelow / backoff);
        float loss = (float) Math.min(share * (own + others), Float.MAX_VALUE);
        if (loss > losses[length + 1][i]) {
          losses[length + 1][i] = loss;
        }
        losses[length][history] = Math.max(losses[length][history], losses[length + 1][i]);
        losses[length][suffix] = Math.max(losses[length][suffix], losses[length + 1][i]);
      }
    }
  }

  /**
   * The least loss that at most {@code limit} n-grams exceed. Floats that are not negative sort as
   * their bits do, so two histograms of 16 bits each find it with no copy of the losses.
   */
  private float cutoff(long limit) {
    long room = Math.max(0, limit - table.size(1));
    int prefix = 0;
    for (int shift = 16; shift >= 0; shift -= 16) {
      long[] counts = new long[1 << 16];
      for (int length = 2; length <= order; length++) {
        for (float loss : losses[length]) {
          int bits = Float.floatToRawIntBits(loss) >>> shift;
          if (bits >>> 16 == prefix) {
            counts[bits & 0xffff]++;
          }
        }
      }
      int digit = counts.length - 1;
      while (digit >= 0 && counts[digit] <= room) {
        room -= counts[digit--];
      }
      if (digit < 0) {
        return -1;
      }
      prefix = prefix << 16 | digit;
    }
    return Float.intBitsToFloat(prefix);
  }

  private NgramTable keepAbove(double cutoff, boolean refit) {
    int[][] kept = new int[order + 1][];
    kept[0] = new int[1];
    int keptOrder = 1;
    for (int length = 1; length <= order; length++) {
      float[] level = losses[length];
      kept[length] = IntStream.range(0, level.length).filter(i -> level[i] > cutoff).toArray();
      keptOrder = kept[length].length > 0 ? length : keptOrder;
    }
    NgramTable small = NgramTable.of(new Subset(table, kept, keptOrder));
    float[][] probabilities = new float[keptOrder + 1][];
    for (int length = 1; length <= keptOrder; length++) {
      probabilities[length] = new float[small.size(length)];
      for (int i = 0; i < small.size(length); i++) {
        probabilities[length][i] = small.logProbability(length, i);
      }
    }
    if (refit) {
      Refit refitter =
          new Refit(small, select(marginals.histories, kept), select(marginals.ngrams, kept));
      for (int length = 1; length <= keptOrder; length++) {
        refitter.fit(length - 1, probabilities[length]);
      }
    }
    return small.withProbabilities(probabilities);
  }

  private static double[][] select(double[][] values, int[][] kept) {
    double[][] selected = new double[Math.min(values.length, kept.length)][];
    Arrays.setAll(selected, n -> Arrays.stream(kept[n]).mapToDouble(i -> values[n][i]).toArray());
    return selected;
  }

  /** The n-grams of a table whose indices are in {@code kept}, by length and ascending. */
  private record Subset(NgramTable table, int[][] kept, int order) implements NgramSource {
    @Override
    public List<String> words() {
      return table.words();
    }

    @Override
    public void forEach(Visitor visitor) {
      table.forEach(1, Arrays.stream(kept[1]).filter(table::isListed), visitor);
      for (int length = 2; length <= order; length++) {
        table.forEach(length, Arrays.stream(kept[length]), visitor);
      }
    }
  }
}
