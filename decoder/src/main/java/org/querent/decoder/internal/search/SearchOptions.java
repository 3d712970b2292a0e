package org.querent.decoder.internal.search;

import org.querent.decoder.internal.lattice.Scales;

/**
 * The settings of one search, which mean what they mean in Kaldi.
 *
 * @param beam tokens that cost this much more than the best are dropped
 * @param maxActive at most this many tokens leave a frame
 * @param latticeBeam a lattice holds the paths within this of the best
 * @param acousticScale the weight of the acoustic cost beside the graph's
 * @param wordPenalty the cost of each word
 */
public record SearchOptions(
    float beam, int maxActive, float latticeBeam, float acousticScale, float wordPenalty) {
  public SearchOptions {
    require(beam > 0, "the beam must be above 0");
    require(maxActive > 0, "max-active must be above 0");
    require(latticeBeam >= 0, "the lattice beam must not be negative");
    require(
        acousticScale > 0 && Float.isFinite(acousticScale), "the acoustic scale must be above 0");
    require(Float.isFinite(wordPenalty), "the word penalty must be a finite number");
  }

  /** How a path's costs become its total. */
  public Scales scales() {
    return new Scales(acousticScale, wordPenalty);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
