package org.querent.decoder.internal.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.querent.decoder.Transcript;

/**
 * An n-best list from any source, with a new LM cost for each entry.
 *
 * @param entries at least one. The graph and acoustic costs are NaN if the source has only a total.
 */
public record RankedList(List<Transcript> entries, double[] lmCosts) {
  /**
   * The new cost of an entry is its old one + {@code lmScale} x the LM cost + the word penalties.
   *
   * @param acousticScale takes the place of the scale in the old cost; NaN leaves that as it is
   */
  public record Weights(double lmScale, double wordPenalty, double acousticScale) {}

  /** Whether the acoustic costs are known apart from the rest. */
  public boolean hasAcousticCosts() {
    return entries.stream().noneMatch(entry -> Double.isNaN(entry.acousticCost()));
  }

  /** The index of the cheapest entry; of several, the first. */
  public int best(Weights weights) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < lmCosts.length; i++) {
      double cost = oldCost(i, weights) + added(i, weights);
      if (cost < least) {
        least = cost;
        best = i;
      }
    }
    return best;
  }

  /** The best entry with its new costs, and in its n-best list up to {@code count} entries. */
  public Transcript rerank(Weights weights, int count) {
    List<Transcript> all = new ArrayList<>();
    for (int i = 0; i < lmCosts.length; i++) {
      Transcript old = entries.get(i);
      double cost = oldCost(i, weights) + added(i, weights);
      double graph = old.graphCost() + added(i, weights);
      all.add(
          new Hypothesis(
              old.words(), cost, old.acousticCost(), graph, old.reachedFinal(), List.of()));
    }
    all.sort(Comparator.comparingDouble(Transcript::cost));
    Transcript best = all.get(0);
    return new Hypothesis(
        best.words(),
        best.cost(),
        best.acousticCost(),
        best.graphCost(),
        best.reachedFinal(),
        all.subList(0, Math.min(count, all.size())));
  }

  private double oldCost(int index, Weights weights) {
    Transcript entry = entries.get(index);
    double rescaled = entry.graphCost() + weights.acousticScale() * entry.acousticCost();
    return Double.isNaN(rescaled) ? entry.cost() : rescaled;
  }

  private double added(int index, Weights weights) {
    return weights.lmScale() * lmCosts[index]
        + weights.wordPenalty() * entries.get(index).words().size();
  }
}
