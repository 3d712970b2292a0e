package org.querent.train.internal.prune;

/**
 * How far to prune. All limits apply at once, and unigrams are always kept.
 *
 * @param threshold drop an n-gram whose loss alone would raise perplexity by less than this
 *     fraction, as with SRILM's {@code -prune}
 * @param maxNgrams keep at most this many n-grams, unigrams included
 * @param maxOrder drop all longer n-grams
 * @param refit whether to fit the probabilities of what is kept to the whole model; without this
 *     only the back-off weights change
 */
public record PruneOptions(double threshold, long maxNgrams, int maxOrder, boolean refit) {
  /** No limit yet. */
  public static final PruneOptions NONE =
      new PruneOptions(0, Long.MAX_VALUE, Integer.MAX_VALUE, true);

  public PruneOptions {
    if (!(threshold >= 0) || maxNgrams < 0 || maxOrder < 1) {
      throw new IllegalArgumentException("a pruning limit is out of range");
    }
  }

  public PruneOptions withMaxNgrams(long value) {
    return new PruneOptions(threshold, value, maxOrder, refit);
  }

  public PruneOptions withMaxOrder(int value) {
    return new PruneOptions(threshold, maxNgrams, value, refit);
  }
}
