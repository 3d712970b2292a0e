package org.querent.decoder.internal.results;

import java.util.Arrays;
import org.querent.decoder.internal.lattice.LatticePath;

/** Finds the frames of each word of a path. Implementations are safe to share between threads. */
@FunctionalInterface
public interface WordAligner {
  /**
   * The fall-back when nothing is known of the input labels: a word lasts from its label to the
   * next word's. That is exact for a word-aligned lattice, but for silence, which goes to the word
   * before it. Straight from a determinized graph, a label can lie some phones from its word.
   */
  WordAligner LABEL_POSITIONS =
      path -> {
        int count = path.words().length;
        int[] ends = new int[count];
        Arrays.setAll(ends, i -> i + 1 < count ? path.wordFrames()[i + 1] : path.labels().length);
        return new Spans(path.wordFrames(), ends, false);
      };

  /**
   * Word i covers the frames {@code [starts[i], ends[i])}.
   *
   * @param misfit whether the labels contradict the words, so that the times are only estimates
   */
  record Spans(int[] starts, int[] ends, boolean misfit) {}

  Spans align(LatticePath path);
}
