package org.querent.decoder.internal.search;

import static org.querent.decoder.internal.graph.SearchGraph.PLAIN_ARC;
import static org.querent.decoder.internal.graph.SearchGraph.WORD_ARC;

import java.util.Arrays;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.SearchGraph;

/** Walks the arcs of the sources, corrects those with a word, and keeps the hops in the beam. */
final class Expander {
  /** This many plain arcs of a state are listed without a loop; nine in ten states have no more. */
  private static final int FEW_ARCS = 4;

  /** The arcs of the best survivor that give the first limit. */
  private static final int PROBED_ARCS = 8;

  private final SearchGraph graph;
  private final Sources sources;
  private final Hops hops;
  private final float[] acoustic;
  private Correction correction = Correction.NONE;
  private float wordPenalty;

  /**
   * How far outside the beam a word arc is still corrected. The large LM gets no allowance: the
   * small one prunes a word's arc as it pruned the arcs before it, which halves the queries.
   */
  private float allowance;

  private float beam;

  /** The best hop so far plus the beam. */
  private float limit;

  /** The arcs to try next, each as a {@link Hops#origin}. */
  private long[] work = new long[0];

  private int workCount;
  private int[] wide = new int[0];
  private int wideCount;

  /** For each source in hand, its run of word arcs or empty arcs, as the origin of the first. */
  private long[] runs = new long[0];

  private int[] runEnds = new int[0];

  /** The questions to the correction, then its answers. */
  private long[] steps = new long[0];

  Expander(SearchGraph graph, Sources sources, Hops hops, FrameCosts frame) {
    this.graph = graph;
    this.sources = sources;
    this.hops = hops;
    this.acoustic = frame.costs;
  }

  void begin(Correction newCorrection, SearchOptions options) {
    correction = newCorrection;
    wordPenalty = options.wordPenalty();
    allowance = newCorrection.reach() - wordPenalty;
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
    for (int i = Math.min(PROBED_ARCS, graph.plainArcCount(bestState)); i >= 0; i--) {
      int arc = loop + i * PLAIN_ARC;
      tighten(graph.weight(arc) + acoustic[graph.pdf(arc)]);
    }
    reserve(sources.survivors);
    hops.count = 0;
    hops.reserve(sources.survivors);
    selfLoops();

    listFewArcs();
    for (int i = 0; i < wideCount; i++) {
      listOtherArcs(wide[i]);
    }
    int first = hops.count;
    tryEmitting(0);
    setKeys(first);

    listRuns(findWordRuns(), limit + allowance);
    first = hops.count;
    tryEmitting(allowance);
    correct(first);
  }

  /** Adds the hops of the empty arcs of the sources from {@code firstSource} on. */
  void empty(int firstSource) {
    int count = sources.count - firstSource;
    reserve(count);
    // These states were entered in this frame, so each is likely a cache miss: they overlap here.
    for (int i = 0; i < count; i++) {
      int arc = graph.firstEmptyArc(sources.state[firstSource + i]);
      runs[i] = Hops.origin(firstSource + i, arc);
      runEnds[i] = graph.endOfRun(arc);
    }
    listRuns(count, limit + Math.max(0, allowance));
    hops.reserve(workCount);
    int first = hops.count;
    for (int i = 0; i < workCount; i++) {
      hops.origin[first + i] = work[i];
      hops.cost[first + i] = sources.cost[Hops.source(work[i])] + graph.weight(Hops.arc(work[i]));
    }
    hops.count += workCount;
    correct(first);
  }

  /** This pass is the first to touch most states, and no load in it waits for another's. */
  private void selfLoops() {
    SearchGraph graph = this.graph;
    float[] acoustic = this.acoustic;
    int[] states = sources.state;
    float[] costs = sources.cost;
    long[] origins = hops.origin;
    float[] totals = hops.cost;
    float limit = this.limit;
    int count = 0;
    for (int source = 0, end = sources.survivors; source < end; source++) {
      int arc = SearchGraph.selfLoop(states[source]);
      float total = costs[source] + graph.weight(arc) + acoustic[graph.pdf(arc)];
      origins[count] = Hops.origin(source, arc);
      totals[count] = total;
      count += Pruner.below(total, limit);
      if (total + beam < limit) {
        limit = total + beam;
      }
    }
    for (int hop = 0; hop < count; hop++) {
      int source = Hops.source(origins[hop]);
      hops.key[hop] = Tokens.key(states[source], sources.history[source]);
    }
    hops.count = count;
    hops.selfLoops = count;
    this.limit = limit;
  }

  private void listFewArcs() {
    SearchGraph graph = this.graph;
    int[] states = sources.state;
    long[] work = this.work;
    int[] wide = this.wide;
    int count = 0;
    int others = 0;
    for (int source = 0, end = sources.survivors; source < end; source++) {
      long loop = Hops.origin(source, SearchGraph.selfLoop(states[source]));
      int surplus = FEW_ARCS - graph.plainArcCount(states[source]);
      work[count + 3] = loop + 4 * PLAIN_ARC;
      work[count + 2] = loop + 3 * PLAIN_ARC;
      work[count + 1] = loop + 2 * PLAIN_ARC;
      work[count] = loop + PLAIN_ARC;
      count += FEW_ARCS - (surplus & ~(surplus >> 31));
      wide[others] = source;
      others += surplus >>> 31;
    }
    workCount = count;
    wideCount = others;
  }

  private void listOtherArcs(int source) {
    int state = sources.state[source];
    int loop = SearchGraph.selfLoop(state);
    int end = loop + PLAIN_ARC * (1 + graph.plainArcCount(state));
    listInReach(source, loop + PLAIN_ARC * (1 + FEW_ARCS), end, PLAIN_ARC, limit);
  }

  /** Fills in the runs of the survivors that have word arcs, and returns their number. */
  private int findWordRuns() {
    int[] states = sources.state;
    int[] picked = wide;
    int count = 0;
    for (int source = 0, end = sources.survivors; source < end; source++) {
      picked[count] = source;
      count += states[source] & SearchGraph.WORDS;
    }
    for (int i = 0; i < count; i++) {
      int arc = graph.firstWordArc(states[picked[i]]);
      runs[i] = Hops.origin(picked[i], arc);
      runEnds[i] = graph.endOfRun(arc);
    }
    return count;
  }

  private void listRuns(int count, float reach) {
    workCount = 0;
    for (int i = 0; i < count; i++) {
      listInReach(Hops.source(runs[i]), Hops.arc(runs[i]), runEnds[i], WORD_ARC, reach);
    }
  }

  /** Arcs are sorted by weight and no acoustic cost is negative, so the first miss is the last. */
  private void listInReach(int source, int first, int end, int stride, float reach) {
    if (work.length - workCount < end - first) {
      work = Arrays.copyOf(work, work.length + Math.max(work.length, end - first));
    }
    float room = reach - sources.cost[source];
    int count = workCount;
    for (int arc = first; arc != end && graph.weight(arc) < room; arc += stride) {
      work[count++] = Hops.origin(source, arc);
    }
    workCount = count;
  }

  /** Adds a hop, as yet without a key, for each listed arc that is within the limit plus margin. */
  private void tryEmitting(float margin) {
    hops.reserve(workCount);
    SearchGraph graph = this.graph;
    float[] acoustic = this.acoustic;
    float[] costs = sources.cost;
    long[] work = this.work;
    long[] origins = hops.origin;
    float[] totals = hops.cost;
    float reach = limit + margin;
    int count = hops.count;
    for (int i = 0, end = workCount; i < end; i++) {
      long origin = work[i];
      int arc = Hops.arc(origin);
      float total = costs[Hops.source(origin)] + graph.weight(arc) + acoustic[graph.pdf(arc)];
      origins[count] = origin;
      totals[count] = total;
      count += Pruner.below(total, reach);
    }
    hops.count = count;
  }

  private void setKeys(int first) {
    long[] origins = hops.origin;
    for (int hop = first, end = hops.count; hop < end; hop++) {
      long origin = origins[hop];
      hops.key[hop] =
          Tokens.key(graph.target(Hops.arc(origin)), sources.history[Hops.source(origin)]);
      tighten(hops.cost[hop]);
    }
  }

  /** Corrects the hops from {@code first} on, gives them keys, and drops those out of the beam. */
  private void correct(int first) {
    int end = hops.count;
    if (steps.length <= end - first) {
      steps = new long[2 * (end - first) + 1];
    }
    long[] steps = this.steps;
    long[] origins = hops.origin;
    int words = 0;
    for (int hop = first; hop < end; hop++) {
      int word = graph.word(Hops.arc(origins[hop]));
      steps[words] = Correction.query(sources.history[Hops.source(origins[hop])], word);
      words += -word >>> 31;
    }
    correction.stepAll(steps, words);
    int count = first;
    for (int hop = first, next = 0; hop < end; hop++) {
      long origin = origins[hop];
      int history = sources.history[Hops.source(origin)];
      float total = hops.cost[hop];
      if (graph.word(Hops.arc(origin)) != 0) {
        long step = steps[next++];
        history = Correction.next(step);
        hops.correction[count] = Correction.cost(step);
        total += Correction.cost(step) + wordPenalty;
      }
      origins[count] = origin;
      hops.key[count] = Tokens.key(graph.target(Hops.arc(origin)), history);
      hops.cost[count] = total;
      count += Pruner.below(total, limit);
      tighten(total);
    }
    hops.count = count;
  }

  private void tighten(float cost) {
    if (cost + beam < limit) {
      limit = cost + beam;
    }
  }

  private void reserve(int sourceCount) {
    if (runs.length < sourceCount) {
      runs = new long[sourceCount * 3 / 2];
      runEnds = new int[runs.length];
      wide = new int[runs.length];
      work = new long[Math.max(work.length, FEW_ARCS * runs.length)];
    }
  }
}
