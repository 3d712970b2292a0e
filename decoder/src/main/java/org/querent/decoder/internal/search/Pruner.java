package org.querent.decoder.internal.search;

import java.util.Arrays;

/** Finds the cost at which a frame's tokens are cut off. */
final class Pruner {
  /** A beam that drops nothing but infinite costs, and that can still be added to. */
  static final float NO_BEAM = 1e30f;

  /** A few bad frames must not leave the search with one wrong path and no way back. */
  private static final int MIN_ACTIVE = 200;

  /** The next frame is built a little wider than this one was cut, so that it can fill up again. */
  private static final float BEAM_DELTA = 0.5f;

  private static final int BINS = 512;
  private static final int REFINEMENTS = 4;

  private final int[] histogram = new int[BINS + 2];
  private float best;
  private int bestToken;
  private float cutoff;
  private float nextBeam;

  /** Looks at a frame that has at least one token. */
  void measure(Tokens tokens, SearchOptions options) {
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    int within = 0;
    int count = tokens.count();
    for (int token = 0; token < count; token++) {
      float cost = tokens.cost(token);
      if (cost < least) {
        least = cost;
        bestToken = token;
      }
      if (cost > most) {
        most = cost;
      }
    }
    best = least;
    nextBeam = Math.min(options.beam(), NO_BEAM);
    cutoff = best + nextBeam;
    for (int token = 0; token < count; token++) {
      within += below(tokens.cost(token), cutoff);
    }
    // A CTC path never comes to a dead end, and a few tokens are all that most frames need.
    boolean isCtc = options.blank() != SearchOptions.NO_BLANK;
    int minActive = isCtc ? 0 : Math.min(MIN_ACTIVE, options.maxActive());
    if (within > options.maxActive()) {
      cutoff = costOfRank(tokens, options.maxActive(), Math.min(cutoff, Math.nextUp(most)));
      nextBeam = cutoff - best + BEAM_DELTA;
    } else if (count <= minActive) {
      cutoff = best + NO_BEAM;
      nextBeam = NO_BEAM;
    } else if (within < minActive) {
      cutoff = Math.max(cutoff, costOfRank(tokens, minActive, Math.nextUp(most)));
      nextBeam = cutoff - best + BEAM_DELTA;
    }
    cutoff = Math.max(cutoff, Math.nextUp(best));
  }

  float best() {
    return best;
  }

  int bestToken() {
    return bestToken;
  }

  /** Tokens that cost less than this survive. */
  float cutoff() {
    return cutoff;
  }

  /** The beam for the hops of the next frame: most of a wider one would be cut off again. */
  float nextBeam() {
    return nextBeam;
  }

  /** 1 if {@code cost < limit} and else 0, without a branch. The limit is finite. */
  static int below(float cost, float limit) {
    return Float.floatToRawIntBits(cost - limit) >>> 31;
  }

  /** A cost with at most {@code rank} tokens below it, and within 2% of that unless costs tie. */
  private float costOfRank(Tokens tokens, int rank, float ceiling) {
    float low = best;
    float high = ceiling;
    for (int round = 0; round < REFINEMENTS && low < high; round++) {
      float width = (high - low) / BINS;
      fill(tokens, low, 1 / width);
      int below = histogram[0];
      int bin = 0;
      while (bin < BINS && below + histogram[bin + 1] <= rank) {
        below += histogram[++bin];
      }
      high = low + (bin + 1) * width;
      low += bin * width;
      if (below >= rank - rank / 50) {
        break;
      }
    }
    return low;
  }

  /** The first and last bins take the costs outside the range. */
  private void fill(Tokens tokens, float low, float binsPerCost) {
    int[] bins = histogram;
    Arrays.fill(bins, 0);
    for (int token = 0, count = tokens.count(); token < count; token++) {
      int bin = (int) ((tokens.cost(token) - low) * binsPerCost + 1);
      bins[Math.max(0, Math.min(bin, BINS + 1))]++;
    }
  }
}
