package org.querent.decoder.internal.words;

import org.querent.decoder.internal.correction.Correction;
import org.querent.wfst.internal.PairTable;

/**
 * Adds the boosts of hot words to another correction. Most paths are in no phrase, and their
 * history is twice the other's. The odd ones number pairs of the other's and a node of the matcher.
 */
final class HotwordCorrection implements Correction {
  private final Correction inner;
  private final PhraseMatcher matcher;
  private PairTable pairs = new PairTable();
  private long[] innerSteps = new long[0];
  private int[] innerHistories = new int[0];

  HotwordCorrection(Correction inner, PhraseMatcher matcher) {
    this.inner = inner;
    this.matcher = matcher;
  }

  @Override
  public int start() {
    pairs = new PairTable();
    return join(inner.start(), PhraseMatcher.ROOT);
  }

  @Override
  public void follow(int[] words) {
    inner.follow(words);
  }

  @Override
  public long step(int history, int word) {
    return boosted(history, word, inner.step(innerHistory(history), word));
  }

  @Override
  public void stepAll(long[] steps, int count) {
    if (innerSteps.length < count) {
      innerSteps = new long[2 * count];
    }
    for (int i = 0; i < count; i++) {
      innerSteps[i] = Correction.query(innerHistory((int) (steps[i] >>> 32)), (int) steps[i]);
    }
    inner.stepAll(innerSteps, count);
    for (int i = 0; i < count; i++) {
      steps[i] = boosted((int) (steps[i] >>> 32), (int) steps[i], innerSteps[i]);
    }
  }

  private long boosted(int history, int word, long other) {
    long own = matcher.step(node(history, pairs), word);
    return Correction.pack(
        Correction.cost(other) + Correction.cost(own),
        join(Correction.next(other), Correction.next(own)));
  }

  @Override
  public float reach() {
    return inner.reach() + matcher.reach();
  }

  @Override
  public float finalCost(int history) {
    return inner.finalCost(innerHistory(history)) + matcher.finalCost(node(history, pairs));
  }

  @Override
  public boolean retain(int[] histories, int count) {
    if (innerHistories.length < count) {
      innerHistories = new int[2 * count];
    }
    for (int i = 0; i < count; i++) {
      innerHistories[i] = innerHistory(histories[i]);
    }
    if (!inner.retain(innerHistories, count)) {
      return false;
    }
    PairTable earlier = pairs;
    pairs = new PairTable();
    for (int i = 0; i < count; i++) {
      histories[i] = join(innerHistories[i], node(histories[i], earlier));
    }
    return true;
  }

  private int join(int innerHistory, int node) {
    return node == PhraseMatcher.ROOT ? 2 * innerHistory : 2 * pairs.intern(innerHistory, node) + 1;
  }

  private int innerHistory(int history) {
    return history % 2 == 0 ? history / 2 : pairs.first(history / 2);
  }

  private static int node(int history, PairTable table) {
    return history % 2 == 0 ? PhraseMatcher.ROOT : table.second(history / 2);
  }
}
