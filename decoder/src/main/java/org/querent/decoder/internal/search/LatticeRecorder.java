package org.querent.decoder.internal.search;

import java.util.Arrays;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeBuilder;
import org.querent.decoder.internal.lattice.LatticeException;

/**
 * Keeps the hops of a search as the links of a lattice, and prunes them while the search runs.
 *
 * <p>A node is a token of some frame. A link's <em>slack</em> is how much more it costs than the
 * best way into its node, and a node's <em>extra</em> is the least sum of slacks from it to a token
 * that is still alive. A link whose slack plus extra is above the lattice beam can be on no path
 * within that beam, whatever frames follow, so dropping it early loses nothing.
 */
final class LatticeRecorder {
  private static final int FROM = 0;
  private static final int TO = 1;
  private static final int ARC = 2;
  private static final int SLACK = 3;
  private static final int LIKELIHOOD = 4;
  private static final int CORRECTION = 5;
  private static final int LINK = 6;

  /** Pruning waits for this many new links, and for as many as the last pruning kept. */
  private static final int BATCH = 1 << 17;

  private final SearchGraph graph;
  private final float beam;
  private int[] links = new int[0];
  private int linkCount;
  private int pruneAt;

  /** Where each run of links ends: a frame's emitting links, then its empty ones, in turn. */
  private int[] runEnds = new int[1 << 10];

  private int runs;
  private int nodeCount;

  /** The node of the latest frame's first token. */
  private int frontier;

  private float[] extras = new float[0];
  private int[] numbers = new int[0];

  LatticeRecorder(SearchGraph graph, float beam) {
    this.graph = graph;
    this.beam = Math.min(beam, Pruner.NO_BEAM);
  }

  /** Starts with the tokens before the first frame. The start token is node 0. */
  void begin(Tokens tokens, Sources sources, Hops hops) {
    linkCount = 0;
    runs = 0;
    frontier = 0;
    nodeCount = tokens.count();
    pruneAt = BATCH;
    reserve(hops.count);
    endRun();
    emptyLinks(tokens, sources, hops, 1);
  }

  /** Adds a frame, whose first {@code emitting} hops came from the frame before. */
  void frame(Tokens tokens, Sources sources, Hops hops, int emitting, float[] logLikelihoods) {
    int before = frontier;
    frontier = nodeCount;
    nodeCount += tokens.count();
    reserve(hops.count);
    int[] links = this.links;
    int at = LINK * linkCount;
    float limit = Math.nextUp(beam);
    for (int hop = 0; hop < emitting; hop++) {
      int token = hops.token[hop];
      float slack = hops.cost[hop] - tokens.cost(token);
      int arc = Hops.arc(hops.origin[hop]);
      links[at + FROM] = before + sources.token[Hops.source(hops.origin[hop])];
      links[at + TO] = frontier + token;
      links[at + ARC] = arc;
      links[at + SLACK] = Float.floatToRawIntBits(slack);
      links[at + LIKELIHOOD] = Float.floatToRawIntBits(logLikelihoods[graph.pdf(arc)]);
      links[at + CORRECTION] = Float.floatToRawIntBits(hops.correction[hop]);
      at += LINK & -Pruner.below(slack, limit);
    }
    linkCount = at / LINK;
    endRun();
    emptyLinks(tokens, sources, hops, emitting);
    if (linkCount > pruneAt) {
      Arrays.fill(clearedExtras(), frontier, nodeCount, 0);
      prune();
      pruneAt = 2 * linkCount + BATCH;
    }
  }

  /** The lattice, given what ending costs each token of the last frame. */
  Lattice finish(Tokens tokens, float[] ends, boolean reachedFinal) {
    float best = Float.POSITIVE_INFINITY;
    for (int token = 0; token < ends.length; token++) {
      best = Math.min(best, tokens.cost(token) + ends[token]);
    }
    float[] extra = clearedExtras();
    int oldFrontier = frontier;
    for (int token = 0; token < ends.length; token++) {
      extra[frontier + token] = tokens.cost(token) + ends[token] - best;
    }
    prune();
    LatticeBuilder lattice = new LatticeBuilder();
    lattice.reserve(linkCount + nodeCount - frontier);
    lattice.setReachedFinal(reachedFinal);
    for (int at = 0; at < LINK * linkCount; at += LINK) {
      int arc = links[at + ARC];
      int word = graph.word(arc);
      float graphCost = graph.weight(arc) + (word == 0 ? 0 : number(at + CORRECTION));
      float acousticCost = 0 - number(at + LIKELIHOOD);
      lattice.addArc(
          links[at + FROM], links[at + TO], graph.label(arc), word, graphCost, acousticCost);
    }
    for (int token = 0; token < ends.length; token++) {
      if (tokens.cost(token) + ends[token] - best <= beam) {
        lattice.addFinal(numbers[oldFrontier + token], ends[token], 0);
      }
    }
    try {
      return lattice.build();
    } catch (LatticeException cycle) {
      throw new LatticeException(
          "the graph has an epsilon cycle, which no lattice can hold; --format text needs none");
    }
  }

  private void emptyLinks(Tokens tokens, Sources sources, Hops hops, int first) {
    for (int hop = first; hop < hops.count; hop++) {
      int source = Hops.source(hops.origin[hop]);
      int from = sources.token[source];
      float slack = hops.cost[hop] - tokens.cost(hops.token[hop]);
      // A token that improved later was expanded again, and those hops stand in for these.
      if (slack <= beam && sources.cost[source] <= tokens.cost(from) && from != hops.token[hop]) {
        int at = LINK * linkCount++;
        links[at + FROM] = frontier + from;
        links[at + TO] = frontier + hops.token[hop];
        links[at + ARC] = Hops.arc(hops.origin[hop]);
        links[at + SLACK] = Float.floatToRawIntBits(slack);
        links[at + LIKELIHOOD] = 0;
        links[at + CORRECTION] = Float.floatToRawIntBits(hops.correction[hop]);
      }
    }
    endRun();
  }

  private float[] clearedExtras() {
    if (extras.length < nodeCount) {
      extras = new float[nodeCount + nodeCount / 2];
      numbers = new int[extras.length];
    }
    Arrays.fill(extras, 0, nodeCount, Float.POSITIVE_INFINITY);
    return extras;
  }

  /** Carries the frontier's extras back, then drops what is out of the beam. */
  private void prune() {
    for (int run = runs - 1; run > 0; run--) {
      // Empty links lie within a frame in no topological order, so they repeat until stable.
      boolean changed;
      do {
        changed = carryBack(runEnds[run - 1], runEnds[run]);
      } while (changed && run % 2 == 1);
    }
    int kept = 0;
    float limit = Math.nextUp(beam);
    for (int node = 0; node < nodeCount; node++) {
      numbers[node] = kept;
      kept += Pruner.below(extras[node], limit);
    }
    frontier = numbers[frontier];
    nodeCount = kept;
    int[] links = this.links;
    int to = 0;
    for (int run = 0, at = 0; run < runs; run++) {
      for (int end = LINK * runEnds[run]; at < end; at += LINK) {
        if (number(at + SLACK) + extras[links[at + TO]] <= beam) {
          links[to + FROM] = numbers[links[at + FROM]];
          links[to + TO] = numbers[links[at + TO]];
          links[to + ARC] = links[at + ARC];
          links[to + SLACK] = links[at + SLACK];
          links[to + LIKELIHOOD] = links[at + LIKELIHOOD];
          links[to + CORRECTION] = links[at + CORRECTION];
          to += LINK;
        }
      }
      runEnds[run] = to / LINK;
    }
    linkCount = to / LINK;
  }

  private boolean carryBack(int first, int end) {
    int[] links = this.links;
    float[] extras = this.extras;
    boolean changed = false;
    for (int at = LINK * (end - 1); at >= LINK * first; at -= LINK) {
      float extra = number(at + SLACK) + extras[links[at + TO]];
      if (extra <= beam && extra < extras[links[at + FROM]]) {
        extras[links[at + FROM]] = extra;
        changed = true;
      }
    }
    return changed;
  }

  private float number(int at) {
    return Float.intBitsToFloat(links[at]);
  }

  private void endRun() {
    if (runs == runEnds.length) {
      runEnds = Arrays.copyOf(runEnds, 2 * runs);
    }
    runEnds[runs++] = linkCount;
  }

  private void reserve(int more) {
    long size = (long) LINK * (linkCount + more);
    if (size > links.length) {
      links = Arrays.copyOf(links, (int) Math.min(size + size / 2, Integer.MAX_VALUE));
    }
  }
}
