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
 * @param blank the column of the blank, for a CTC graph
 */
public record SearchOptions(
    float beam,
    int maxActive,
    float latticeBeam,
    float acousticScale,
    float wordPenalty,
    int blank) {
  public static final int NO_BLANK = -1;

  public SearchOptions(
      float beam, int maxActive, float latticeBeam, float acousticScale, float wordPenalty) {
    this(beam, maxActive, latticeBeam, acousticScale, wordPenalty, NO_BLANK);
  }

  public SearchOptions {
    require(beam > 0, "the beam must be above 0");
    require(maxActive > 0, "max-active must be above 0");
    require(latticeBeam >= 0, "the lattice beam must not be negative");
    require(
        acousticScale > 0 && Float.isFinite(acousticScale), "the acoustic scale must be above 0");
    require(Float.isFinite(wordPenalty), "the word penalty must be a finite number");
  }

  public SearchOptions withBlank(int column) {
    return new SearchOptions(beam, maxActive, latticeBeam, acousticScale, wordPenalty, column);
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
