package org.querent.decoder;

import java.util.List;

/**
 * What was recognized in one utterance. Costs are negated natural logs, as in Kaldi: {@code cost =
 * graphCost + acoustic scale * acousticCost}. Instances are immutable. Only Querent implements this
 * interface, and later versions may add methods to it.
 */
public interface Transcript {
  /** The words with a space between them; empty for silence. */
  String text();

  /** The words with their times and confidences. */
  List<Word> words();

  /** The total cost. */
  double cost();

  /** The acoustic cost, before the acoustic scale. */
  double acousticCost();

  /** The cost of the language model, the pronunciations, the HMM transitions and word penalties. */
  double graphCost();

  /** False if no path ended in a final state, so that this is the best partial path. */
  boolean reachedFinal();

  /**
   * The n-best list, if one was asked for: different word sequences by rising cost, from the best
   * path on. Otherwise it is empty, as it is for each of its own entries.
   */
  List<Transcript> nbest();
}
