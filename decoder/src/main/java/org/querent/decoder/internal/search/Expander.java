package org.querent.decoder.internal.search;

import static org.querent.decoder.internal.graph.SearchGraph.PLAIN_ARC;
import static org.querent.decoder.internal.graph.SearchGraph.WORD_ARC;

import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.SearchGraph;

/** Walks the arcs of the sources, corrects those with a word, and keeps the hops in the beam. */
final class Expander {
  /**
   * A word arc this far outside the beam is still corrected, as the large LM may bring it back in.
   * The arcs before it were pruned by the small LM's costs with no such allowance.
   */
  private static final float CORRECTION_ALLOWANCE = 2;

  /** Above this many arcs it pays to find out first how many are in reach. */
  private static final int FEW_ARCS = 8;

  private final SearchGraph graph;
  private final Sources sources;
  private final Hops hops;
  private final float[] acoustic;
  private Correction correction = Correction.NONE;
  private float wordPenalty;
  private float allowance;
  private int[] withWords = new int[0];
  private float beam;

  /** The best hop so far plus the beam. */
  private float limit;

  Expander(SearchGraph graph, Sources sources, Hops hops, FrameCosts frame) {
    this.graph = graph;
    this.sources = sources;
    this.hops = hops;
    this.acoustic = frame.costs;
  }

  void begin(Correction newCorrection, SearchOptions options) {
    correction = newCorrection;
    wordPenalty = options.wordPenalty();
    allowance = (newCorrection == Correction.NONE ? 0 : CORRECTION_ALLOWANCE) - wordPenalty;
    beam = Pruner.NO_BEAM;
    limit = Pruner.NO_BEAM;
  }

  /**
   * Replaces the hops with those of the survivors' emitting arcs.
   *
   * @param bestState the state of the survivor of cost 0, whose arcs give a tight first limit
   */
  void emitting(int bestState, float frameBeam) {
    beam = frameBeam;
    limit = Pruner.NO_BEAM;
    int loop = SearchGraph.selfLoop(bestState);
    for (int i = Math.min(FEW_ARCS, graph.plainArcCount(bestState)); i >= 0; i--) {
      int arc = loop + i * PLAIN_ARC;
      tighten(graph.weight(arc) + acoustic[graph.pdf(arc)]);
    }
    if (withWords.length < sources.survivors) {
      withWords = new int[sources.state.length];
    }
    hops.count = 0;
    hops.reserve(sources.survivors);
    selfLoops();
    int wordStates = plainArcs();
    for (int i = 0; i < wordStates; i++) {
      wordArcs(withWords[i]);
    }
  }

  /** Adds the hops of one source's empty arcs. */
  void empty(int source) {
    float cost = sources.cost[source];
    int first = graph.firstEmptyArc(sources.state[source]);
    int end = graph.endOfRun(first);
    for (int arc = first; arc < end; arc += WORD_ARC) {
      float total = cost + graph.weight(arc);
      if (total >= limit + Math.max(0, allowance)) {
        break;
      }
      take(source, arc, total);
    }
  }

  /** This pass is the first to touch each state, and no load in it waits for another's. */
  private void selfLoops() {
    SearchGraph graph = this.graph;
    float[] acoustic = this.acoustic;
    int[] states = sources.state;
    int[] histories = sources.history;
    float[] costs = sources.cost;
    Hops hops = this.hops;
    float limit = this.limit;
    float best = limit - beam;
    int count = 0;
    for (int source = 0, end = sources.survivors; source < end; source++) {
      int state = states[source];
      int arc = SearchGraph.selfLoop(state);
      float total = costs[source] + graph.weight(arc) + acoustic[graph.pdf(arc)];
      hops.source[count] = source;
      hops.arc[count] = arc;
      hops.key[count] = Tokens.key(state, histories[source]);
      hops.cost[count] = total;
      count += Pruner.below(total, limit);
      if (total < best) {
        best = total;
        limit = total + beam;
      }
    }
    hops.count = count;
    hops.selfLoops = count;
    this.limit = limit;
  }

  /** Also lists the sources that have word arcs, and returns their number. */
  private int plainArcs() {
    SearchGraph graph = this.graph;
    float[] acoustic = this.acoustic;
    Hops hops = this.hops;
    float limit = this.limit;
    float best = limit - beam;
    int count = hops.count;
    int wordStates = 0;
    for (int source = 0, survivors = sources.survivors; source < survivors; source++) {
      int state = sources.state[source];
      withWords[wordStates] = source;
      wordStates += state & SearchGraph.WORDS;
      float cost = sources.cost[source];
      long history = Tokens.key(0, sources.history[source]);
      int arc = SearchGraph.selfLoop(state) + PLAIN_ARC;
      int arcs = graph.plainArcCount(state);
      if (arcs > FEW_ARCS) {
        arcs = inReach(arc, arcs, limit - cost);
      }
      if (count + arcs > hops.arc.length) {
        hops.count = count;
        hops.reserve(arcs);
      }
      // A counted loop would be unrolled, and its set-up costs more than the usual single arc.
      for (int end = arc + arcs * PLAIN_ARC; arc != end; arc += PLAIN_ARC) {
        float total = cost + graph.weight(arc) + acoustic[graph.pdf(arc)];
        hops.source[count] = source;
        hops.arc[count] = arc;
        hops.key[count] = history | graph.target(arc);
        hops.cost[count] = total;
        count += Pruner.below(total, limit);
        if (total < best) {
          best = total;
          limit = total + beam;
        }
      }
    }
    hops.count = count;
    this.limit = limit;
    return wordStates;
  }

  /** How many of the sorted arcs weigh less than {@code room}. No acoustic cost is negative. */
  private int inReach(int first, int arcs, float room) {
    int low = 0;
    for (int size = arcs; size > 1; size -= size >>> 1) {
      int half = size >>> 1;
      low += half & -Pruner.below(graph.weight(first + (low + half) * PLAIN_ARC), room);
    }
    return low + 1;
  }

  private void wordArcs(int source) {
    float cost = sources.cost[source];
    int first = graph.firstWordArc(sources.state[source]);
    for (int arc = first, end = graph.endOfRun(first); arc != end; arc += WORD_ARC) {
      float total = cost + graph.weight(arc);
      if (total >= limit + allowance) {
        break;
      }
      total += acoustic[graph.pdf(arc)];
      if (total < limit + allowance) {
        take(source, arc, total);
      }
    }
  }

  private void take(int source, int arc, float uncorrected) {
    int history = sources.history[source];
    int word = graph.word(arc);
    float total = uncorrected;
    float added = 0;
    if (word != 0) {
      long step = correction.step(history, word);
      history = Correction.next(step);
      added = Correction.cost(step);
      total += added + wordPenalty;
    }
    if (total < limit) {
      hops.reserve(1);
      hops.add(source, arc, Tokens.key(graph.target(arc), history), total, added);
      tighten(total);
    }
  }

  private void tighten(float cost) {
    if (cost + beam < limit) {
      limit = cost + beam;
    }
  }
}
