package org.querent.decoder.internal.segment;

import java.util.stream.IntStream;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.wfst.FstBuilder;

/**
 * The graph of all ways to cut a run of characters. State r has r characters of its word to go. A
 * word's first arc has its length as the output label and as the score column, so a frame's scores
 * say which words begin there. The graph is the same for every text and model, and each
 * segmentation is exactly one path.
 */
final class LengthGraph {
  /** The score column of the characters after a word's first. */
  static final int INSIDE = 0;

  private LengthGraph() {}

  static SearchGraph of(int longest) {
    FstBuilder fst = new FstBuilder().ensureStates(longest).setStart(0).setFinal(0, 0);
    for (int length = 1; length <= longest; length++) {
      fst.addArc(0, label(length), length, 0, length - 1);
    }
    for (int left = 1; left < longest; left++) {
      fst.addArc(left, label(INSIDE), 0, 0, left - 1);
    }
    int[] columns = IntStream.rangeClosed(0, label(longest)).map(label -> label - 1).toArray();
    return GraphLayout.of(fst.build(), columns, "the graph of word lengths");
  }

  private static int label(int column) {
    return column + 1;
  }
}
