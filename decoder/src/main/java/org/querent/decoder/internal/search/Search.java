package org.querent.decoder.internal.search;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticePath;

/**
 * The fast search: {@link #begin}, a {@link #step} for each frame, then {@link #bestPath}. It
 * belongs to one thread and keeps its scratch space, so a warm search allocates nothing.
 *
 * <p>Token costs are floats relative to the best token of the frame before, so they keep their
 * precision however long the audio is.
 */
public final class Search {
  private final SearchGraph graph;
  private final Tokens tokens = new Tokens();
  private final Sources sources = new Sources();
  private final Hops hops = new Hops();
  private final Pruner pruner = new Pruner();
  private final StateGroups groups = new StateGroups();
  private final Traceback traceback = new Traceback();
  private final FrameCosts frameCosts;
  private final Expander expander;
  private final SearchOptions options;
  private final @Nullable LatticeRecorder recorder;
  private Correction correction = Correction.NONE;
  private float[] row = new float[0];
  private int[] spare = new int[0];
  private int[] picked = new int[0];
  private int frames;
  private double offset;

  /** A search that can also give a {@link #lattice} if {@code withLattice}. */
  public Search(SearchGraph graph, SearchOptions options, boolean withLattice) {
    this.graph = graph;
    this.options = options;
    this.frameCosts = new FrameCosts(graph.pdfCount());
    this.expander = new Expander(graph, sources, hops, frameCosts);
    this.recorder = withLattice ? new LatticeRecorder(graph, options.latticeBeam()) : null;
  }

  /** Searches a whole utterance. */
  public void run(AcousticScores scores, Correction newCorrection) {
    if (row.length < scores.width()) {
      row = new float[scores.width()];
    }
    begin(newCorrection);
    for (int frame = 0; frame < scores.frames(); frame++) {
      scores.logLikelihoods(frame, row);
      step(row);
    }
  }

  /** Starts an utterance. */
  public void begin(Correction newCorrection) {
    correction = newCorrection;
    expander.begin(correction, options);
    traceback.clear();
    frames = 0;
    offset = 0;
    // The start token comes from a self-loop of a source that stands for the empty path.
    sources.reserve(1);
    sources.trace[0] = Traceback.ROOT;
    sources.count = 1;
    sources.survivors = 1;
    hops.count = 0;
    hops.add(Hops.origin(0, 0), Tokens.key(graph.start(), correction.start()), 0);
    hops.selfLoops = 1;
    mergeAndClose();
    if (recorder != null) {
      recorder.begin(tokens, sources, hops);
    }
  }

  /** Consumes one frame of unscaled log-likelihoods. */
  public void step(float[] logLikelihoods) {
    double frameOffset = frameCosts.load(logLikelihoods, options.acousticScale(), frames);
    pruner.measure(tokens, options);
    selectSurvivors();
    traceback.collect(sources.trace, sources.survivors);
    correction.retain(sources.history, sources.survivors);
    expander.emitting(tokens.state(pruner.bestToken()), pruner.nextBeam());
    if (hops.count == 0) {
      throw new SearchException(frames, "every path in the beam has come to a dead end");
    }
    offset += pruner.best() + frameOffset;
    frames++;
    int emitting = hops.count;
    mergeAndClose();
    if (recorder != null) {
      recorder.frame(tokens, sources, hops, emitting, logLikelihoods);
    }
  }

  /**
   * The cheapest path that ends in a final state or, if there is none, the cheapest of all. It
   * replays the correction, so the utterance ends here.
   */
  public LatticePath bestPath() {
    float[] ends = new float[tokens.count()];
    return cheapestPath(ends, endCosts(ends), correction);
  }

  /**
   * The cheapest path so far, wherever it ends. The search can go on afterwards. Its total cost is
   * right, but what the correction added counts as acoustic cost.
   */
  public LatticePath partialPath() {
    return cheapestPath(new float[tokens.count()], false, Correction.NONE);
  }

  /** How many words at the start of the {@link #partialPath} no later frame can change. */
  public int stableWords() {
    int words = 0;
    for (int node : traceback.path(traceback.commonAncestor(sources.trace, sources.survivors))) {
      words += graph.word(traceback.arc(node)) == 0 ? 0 : 1;
    }
    return words;
  }

  /** What ending now would add to the cost of the best path; infinite without a final state. */
  public float costOfEnding() {
    float[] ends = new float[tokens.count()];
    if (!endCosts(ends)) {
      return Float.POSITIVE_INFINITY;
    }
    int ending = cheapestToken(ends);
    return tokens.cost(ending) + ends[ending] - tokens.cost(cheapestToken(new float[ends.length]));
  }

  private int cheapestToken(float[] ends) {
    int best = 0;
    for (int token = 1; token < ends.length; token++) {
      if (tokens.cost(token) + ends[token] < tokens.cost(best) + ends[best]) {
        best = token;
      }
    }
    return best;
  }

  private LatticePath cheapestPath(float[] ends, boolean complete, Correction replayed) {
    int best = cheapestToken(ends);
    traceback.reserve(1);
    PathReplay replay = new PathReplay(graph, replayed, options, frames);
    for (int node : traceback.path(trace(tokens.hop(best)))) {
      replay.take(traceback.arc(node), traceback.frame(node));
    }
    return replay.end(ends[best], offset + tokens.cost(best) + ends[best], complete);
  }

  /** The paths within the lattice beam of the best, state by state. The utterance ends here. */
  public Lattice lattice() {
    if (recorder == null) {
      throw new IllegalStateException("this search keeps no lattice");
    }
    float[] ends = new float[tokens.count()];
    boolean complete = endCosts(ends);
    return recorder.finish(tokens, ends, complete);
  }

  /** Fills in what ending costs each token, and returns whether any is in a final state. */
  private boolean endCosts(float[] ends) {
    boolean any = false;
    for (int token = 0; token < ends.length; token++) {
      ends[token] = graph.finalWeight(tokens.state(token));
      if (ends[token] != Float.POSITIVE_INFINITY) {
        ends[token] += correction.finalCost(tokens.history(token));
        any = true;
      }
    }
    if (!any) {
      Arrays.fill(ends, 0);
    }
    return any;
  }

  private void selectSurvivors() {
    int count = tokens.count();
    sources.reserve(count);
    traceback.reserve(count);
    int[] picked = sources.token;
    float cutoff = pruner.cutoff();
    int survivors = 0;
    for (int token = 0; token < count; token++) {
      picked[survivors] = token;
      survivors += Pruner.below(tokens.cost(token), cutoff);
    }
    if (correction != Correction.NONE) {
      survivors = groups.thin(tokens, picked, survivors, pruner.best(), cutoff);
    }
    if (spare.length != sources.trace.length) {
      spare = new int[sources.trace.length];
    }
    int[] traces = spare;
    float best = pruner.best();
    for (int source = 0; source < survivors; source++) {
      int token = picked[source];
      sources.state[source] = tokens.state(token);
      sources.history[source] = tokens.history(token);
      sources.cost[source] = tokens.cost(token) - best;
      traces[source] = trace(tokens.hop(token));
    }
    spare = sources.trace;
    sources.trace = traces;
    sources.count = survivors;
    sources.survivors = survivors;
  }

  /** The path that ends with a hop. Nodes are made only now, for the few hops that lead on. */
  private int trace(int hop) {
    int notSelfLoop = (hops.selfLoops - 1 - hop) >>> 31;
    return traceback.extend(
        sources.trace[Hops.source(hops.origin[hop])],
        Hops.arc(hops.origin[hop]),
        frames,
        notSelfLoop);
  }

  /** Merges the hops, then follows empty arcs in waves until no token improves. */
  private void mergeAndClose() {
    tokens.clear();
    for (int first = 0, waves = 0; first < hops.count; waves++) {
      tokens.merge(hops, first);
      if (waves > tokens.count()) {
        throw new SearchException(
            frames, "the word costs make an epsilon cycle of the graph negative");
      }
      int firstSource = sources.count;
      addSources(first);
      first = hops.count;
      expander.empty(firstSource);
    }
  }

  /** Makes a source of each token with empty arcs that a hop from {@code first} on has won. */
  private void addSources(int first) {
    if (picked.length < hops.origin.length) {
      picked = new int[hops.origin.length];
    }
    int[] picked = this.picked;
    long[] keys = hops.key;
    int count = 0;
    for (int hop = first, end = hops.count; hop < end; hop++) {
      picked[count] = hop;
      count += ((int) keys[hop] & SearchGraph.EMPTY_OR_FINAL) / SearchGraph.EMPTY_OR_FINAL;
    }
    int winners = 0;
    for (int i = 0; i < count; i++) {
      int hop = picked[i];
      picked[winners] = hop;
      winners += ((tokens.hop(hops.token[hop]) ^ hop) - 1) >>> 31;
    }
    sources.reserve(sources.count + winners);
    traceback.reserve(winners);
    for (int i = 0; i < winners; i++) {
      int hop = picked[i];
      int source = sources.count++;
      sources.token[source] = hops.token[hop];
      sources.state[source] = tokens.state(hops.token[hop]);
      sources.history[source] = tokens.history(hops.token[hop]);
      sources.cost[source] = hops.cost[hop];
      sources.trace[source] = trace(hop);
    }
  }
}
