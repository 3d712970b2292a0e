package org.querent.decoder.internal.results;

import org.querent.decoder.internal.lattice.LatticePath;

/** Finds the frames of each word of a path. Implementations are safe to share between threads. */
@FunctionalInterface
public interface WordAligner {
  /**
   * The fall-back when nothing is known of the input labels: a word lasts as long as its arc. That
   * is exact for HTK's lattices and Kaldi's word-aligned ones. Straight from a determinized graph,
   * a label can lie some phones from its word, and silence goes to the word before it.
   */
  WordAligner LABEL_POSITIONS = path -> new Spans(path.wordFrames(), path.wordEnds(), false);

  /**
   * Word i covers the frames {@code [starts[i], ends[i])}.
   *
   * @param misfit whether the labels contradict the words, so that the times are only estimates
   */
  record Spans(int[] starts, int[] ends, boolean misfit) {}

  Spans align(LatticePath path);
}
