package org.querent.decoder.internal.results;

import java.util.Map;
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
   * @param spelled by i, the text of each word that the labels spell out
   */
  record Spans(int[] starts, int[] ends, boolean misfit, Map<Integer, String> spelled) {
    public Spans(int[] starts, int[] ends, boolean misfit) {
      this(starts, ends, misfit, Map.of());
    }
  }

  /** Whether times come from the input labels, and not from where the words lie on the path. */
  default boolean readsLabels() {
    return false;
  }

  /** Whether some words have their text from the labels, so that no caller can do without this. */
  default boolean spellsWords() {
    return false;
  }

  Spans align(LatticePath path);
}
