package org.querent.train.internal.smooth;

import java.io.Serializable;

/** The sums over the words that follow one history: all that smoothing must know of it. */
public final class Followers implements Serializable {
  private static final long serialVersionUID = 1L;

  long total;
  long dropped;
  long ones;
  long twos;
  long more;

  /** Notes a word whose n-gram stays in the model. */
  public void keep(long count) {
    total += count;
    ones += count == 1 ? 1 : 0;
    twos += count == 2 ? 1 : 0;
    more += count > 2 ? 1 : 0;
  }

  /** Notes words whose n-grams fall to a cut-off or to the vocabulary: all their mass backs off. */
  public void drop(long count) {
    total += count;
    dropped += count;
  }

  public void clear() {
    total = 0;
    dropped = 0;
    ones = 0;
    twos = 0;
    more = 0;
  }

  /** The number of kept words with a count. */
  long kept() {
    return ones + twos + more;
  }
}
