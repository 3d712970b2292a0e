package org.querent.decoder.internal.results;

import org.querent.decoder.internal.lattice.Scales;

/**
 * What to make of a lattice.
 *
 * @param nbest the length of the n-best list, or 0 for none
 * @param mbr whether to choose the words of least expected error in place of the best path
 * @param confidences whether to give each word a confidence
 */
public record ResultOptions(Scales scales, int nbest, boolean mbr, boolean confidences) {
  public ResultOptions with(Scales other) {
    return new ResultOptions(other, nbest, mbr, confidences);
  }

  /** Whether the best path is not enough. */
  public boolean needsLattice() {
    return nbest > 0 || mbr || confidences;
  }
}
