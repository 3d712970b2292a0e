package org.querent.decoder.internal.search;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.LatticePath;

/**
 * Walks one path again to spell out its labels, words and graph cost, which tokens do not carry.
 */
final class PathReplay {
  private final SearchGraph graph;
  private final Correction correction;
  private final SearchOptions options;
  private final int[] labels;
  private final IntArrayList words = new IntArrayList();
  private final IntArrayList wordFrames = new IntArrayList();
  private double graphCost;
  private int history;
  private int state;
  private int frame;

  PathReplay(SearchGraph graph, Correction correction, SearchOptions options, int frames) {
    this.graph = graph;
    this.correction = correction;
    this.options = options;
    this.labels = new int[frames];
    this.history = correction.start();
    this.state = graph.start();
  }

  /** Loops in the present state as long as needed, then takes an arc. */
  void take(int arc, int framesAfter) {
    int label = graph.label(arc);
    loopUntil(label == 0 ? framesAfter : framesAfter - 1);
    int word = graph.word(arc);
    if (word != 0) {
      long step = correction.step(history, word);
      history = Correction.next(step);
      graphCost += Correction.cost(step);
      words.add(word);
      wordFrames.add(frame);
    }
    if (label != 0) {
      labels[frame++] = label;
    }
    graphCost += graph.weight(arc);
    state = graph.target(arc);
  }

  LatticePath end(float endCost, double total, boolean complete) {
    loopUntil(labels.length);
    graphCost += endCost;
    double scaled = total - graphCost - (double) options.wordPenalty() * words.size();
    double acoustic = scaled / options.acousticScale();
    return new LatticePath(
        words.toIntArray(), wordFrames.toIntArray(), labels, graphCost, acoustic, complete);
  }

  private void loopUntil(int end) {
    if (end > frame) {
      int loop = SearchGraph.selfLoop(state);
      Arrays.fill(labels, frame, end, graph.label(loop));
      graphCost += (double) graph.weight(loop) * (end - frame);
      frame = end;
    }
  }
}
