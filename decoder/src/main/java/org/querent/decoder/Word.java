package org.querent.decoder;

/**
 * One word of a {@link Transcript}. Instances are immutable. Only Querent implements this
 * interface, and later versions may add methods to it.
 */
public interface Word {
  /** The word as the graph's word list spells it. */
  String word();

  /** Where the word begins, in seconds from the start of the audio. */
  double start();

  /** Where the word ends, in seconds from the start of the audio. */
  double end();

  /** The estimated probability that the word is right, or NaN if confidences were not asked for. */
  double confidence();
}
