package org.querent.decoder.internal.lattice;

import java.util.Arrays;

/**
 * Collects arcs in any order and makes a {@link Lattice}. States are numbers from 0 that need no
 * declaring, but memory follows the highest one. The start is state 0 unless it is set. Arcs of
 * infinite cost are left out.
 */
public final class LatticeBuilder {
  /** As a target, makes the arc a final weight of its source. Such an arc has no word. */
  public static final int END = -1;

  private Lattice.Arcs arcs = new Lattice.Arcs(64);
  private int[] source = new int[64];
  private int arcCount;
  private int[] labels = new int[64];
  private int labelCount;
  private int start;
  private int stateCount = 1;
  private boolean reachedFinal = true;
  private boolean badCost;

  /** A builder for {@link #copyArc}, whose lattice shares the label strings of {@code lattice}. */
  static LatticeBuilder derivedFrom(Lattice lattice) {
    LatticeBuilder builder = new LatticeBuilder();
    // The pool counts as full, so that adding to it would copy it first.
    builder.labels = lattice.labelPool();
    builder.labelCount = builder.labels.length;
    builder.reachedFinal = lattice.reachedFinal();
    return builder;
  }

  public void setStart(int state) {
    start = state;
    stateCount = Math.max(stateCount, state + 1);
  }

  /** See {@link Lattice#reachedFinal}; it is true unless it is set. */
  public void setReachedFinal(boolean reached) {
    reachedFinal = reached;
  }

  /** Makes room for this many arcs, so that adding them copies nothing. */
  public void reserve(int count) {
    if (count > source.length) {
      resize(count);
    }
  }

  /** A state-level arc, which spans one frame, or none if {@code label} is 0. */
  public void addArc(int from, int to, int label, int word, float graph, float acoustic) {
    int at = labelCount;
    if (label != 0) {
      roomForLabels(1);
      labels[labelCount++] = label;
    }
    add(from, to, word, graph, acoustic, at, labelCount - at);
  }

  /** An arc whose labels are the {@code count} entries of {@code string} from {@code offset} on. */
  public void addArc(
      int from,
      int to,
      int word,
      float graph,
      float acoustic,
      int[] string,
      int offset,
      int count) {
    roomForLabels(count);
    System.arraycopy(string, offset, labels, labelCount, count);
    add(from, to, word, graph, acoustic, labelCount, count);
    labelCount += count;
  }

  /** An arc over frames whose labels are unknown. A lattice has only such arcs, or none. */
  public void addUnlabelledArc(
      int from, int to, int word, float graph, float acoustic, int frames) {
    roomForLabels(frames - labelCount);
    labelCount = Math.max(labelCount, frames);
    add(from, to, word, graph, acoustic, 0, frames);
  }

  public void addFinal(int state, float graph, float acoustic) {
    add(state, END, 0, graph, acoustic, 0, 0);
  }

  /** Adds an arc of the lattice that this builder is derived from, with a new graph cost. */
  void copyArc(int from, int to, Lattice lattice, int arc, float graph) {
    float acoustic = lattice.acousticCost(arc);
    add(from, to, lattice.word(arc), graph, acoustic, lattice.labelStart(arc), lattice.frames(arc));
  }

  public int arcCount() {
    return arcCount;
  }

  /**
   * Sorts the states and drops those that lie on no path. The builder is then spent.
   *
   * @throws LatticeException if a cycle can be reached from the start, or a cost is no number
   */
  public Lattice build() {
    if (badCost) {
      throw new LatticeException("the lattice has a cost that is NaN or minus infinity");
    }
    int end = stateCount;
    int[] target = arcs.target();
    int[] first = new int[end + 3];
    for (int arc = 0; arc < arcCount; arc++) {
      first[source[arc] + 2]++;
      target[arc] = target[arc] == END ? end : target[arc];
    }
    for (int state = 2; state < first.length; state++) {
      first[state] += first[state - 1];
    }
    int[] bySource = new int[arcCount];
    for (int arc = 0; arc < arcCount; arc++) {
      bySource[first[source[arc] + 1]++] = arc;
    }
    int[] order = topologicalOrder(first, bySource);

    boolean[] live = new boolean[end + 1];
    live[end] = true;
    int liveArcs = 0;
    for (int i = order.length - 1; i >= 0; i--) {
      for (int at = first[order[i]]; at < first[order[i] + 1]; at++) {
        if (live[target[bySource[at]]]) {
          live[order[i]] = true;
          liveArcs++;
        }
      }
    }
    if (!live[start]) {
      return new Lattice(new int[1], new Lattice.Arcs(0), new int[0], reachedFinal);
    }
    int[] number = new int[end + 1];
    int count = 0;
    for (int state : order) {
      if (live[state] && state != end) {
        order[count] = state;
        number[state] = count++;
      }
    }
    number[end] = count;

    Lattice.Arcs sorted = new Lattice.Arcs(liveArcs);
    int[] firstArc = new int[count + 2];
    int next = 0;
    for (int state = 0; state < count; state++) {
      for (int at = first[order[state]]; at < first[order[state] + 1]; at++) {
        int arc = bySource[at];
        if (live[target[arc]]) {
          sorted.target()[next] = number[target[arc]];
          sorted.word()[next] = arcs.word()[arc];
          sorted.graph()[next] = arcs.graph()[arc];
          sorted.acoustic()[next] = arcs.acoustic()[arc];
          sorted.labelStart()[next] = arcs.labelStart()[arc];
          sorted.labelCount()[next++] = arcs.labelCount()[arc];
        }
      }
      firstArc[state + 1] = next;
    }
    firstArc[count + 1] = next;
    return new Lattice(firstArc, sorted, labels, reachedFinal);
  }

  /** The states that the start reaches, by Kahn's algorithm. */
  private int[] topologicalOrder(int[] first, int[] bySource) {
    int[] target = arcs.target();
    int[] waiting = new int[stateCount + 1];
    int[] queue = new int[stateCount + 1];
    queue[0] = start;
    int reached = 1;
    for (int head = 0; head < reached; head++) {
      for (int at = first[queue[head]]; at < first[queue[head] + 1]; at++) {
        int to = target[bySource[at]];
        if (waiting[to]++ == 0 && to != start) {
          queue[reached++] = to;
        }
      }
    }
    int sorted = waiting[start] == 0 ? 1 : 0;
    for (int head = 0; head < sorted; head++) {
      for (int at = first[queue[head]]; at < first[queue[head] + 1]; at++) {
        int to = target[bySource[at]];
        if (--waiting[to] == 0) {
          queue[sorted++] = to;
        }
      }
    }
    if (sorted < reached) {
      throw new LatticeException("the lattice has a cycle");
    }
    return Arrays.copyOf(queue, sorted);
  }

  private void add(int from, int to, int word, float graph, float acoustic, int at, int frames) {
    if (!Float.isFinite(graph) || !Float.isFinite(acoustic)) {
      // This is reported by build, so that a reader gets to the end of the lattice.
      badCost |= !(graph > Float.NEGATIVE_INFINITY && acoustic > Float.NEGATIVE_INFINITY);
      return;
    }
    if (arcCount == source.length) {
      resize(arcCount + arcCount / 2);
    }
    source[arcCount] = from;
    arcs.target()[arcCount] = to;
    arcs.word()[arcCount] = word;
    arcs.graph()[arcCount] = graph;
    arcs.acoustic()[arcCount] = acoustic;
    arcs.labelStart()[arcCount] = at;
    arcs.labelCount()[arcCount++] = frames;
    stateCount = Math.max(stateCount, Math.max(from, to) + 1);
  }

  private void resize(int size) {
    source = Arrays.copyOf(source, size);
    arcs = arcs.resized(size);
  }

  private void roomForLabels(int more) {
    if (more > labels.length - labelCount) {
      labels = Arrays.copyOf(labels, Math.max(labelCount + more, labelCount + labelCount / 2));
    }
  }
}
