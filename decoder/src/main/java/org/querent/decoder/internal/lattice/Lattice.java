package org.querent.decoder.internal.lattice;

import java.util.Arrays;

/**
 * An immutable acyclic lattice. An arc has a word (0 for none), a graph cost, an unscaled acoustic
 * cost and a string of input labels, one for each frame that it spans. The search's state-level
 * lattice has strings of at most one label; {@link Determinizer} turns it into a word lattice,
 * which is Kaldi's compact lattice. Label 0 is a frame whose label is unknown, as in HTK's files.
 *
 * <p>States are in topological order, and each lies on a path from state 0 to {@link #end}. A final
 * weight is held as an arc to the end state, and such an arc has no word; so no algorithm needs a
 * second case for final weights. A lattice without a path has no states.
 */
public final class Lattice {
  /** The columns of the arc table. Strings are ranges of a pool that lattices may share. */
  record Arcs(
      int[] target,
      int[] word,
      float[] graph,
      float[] acoustic,
      int[] labelStart,
      int[] labelCount) {
    Arcs(int size) {
      this(
          new int[size],
          new int[size],
          new float[size],
          new float[size],
          new int[size],
          new int[size]);
    }

    Arcs resized(int size) {
      return new Arcs(
          Arrays.copyOf(target, size),
          Arrays.copyOf(word, size),
          Arrays.copyOf(graph, size),
          Arrays.copyOf(acoustic, size),
          Arrays.copyOf(labelStart, size),
          Arrays.copyOf(labelCount, size));
    }
  }

  private final int[] firstArc;
  private final Arcs arcs;
  private final int[] labels;
  private final boolean reachedFinal;

  Lattice(int[] firstArc, Arcs arcs, int[] labels, boolean reachedFinal) {
    this.firstArc = firstArc;
    this.arcs = arcs;
    this.labels = labels;
    this.reachedFinal = reachedFinal;
  }

  public boolean isEmpty() {
    return stateCount() == 0;
  }

  public int stateCount() {
    return firstArc.length - 1;
  }

  /** The last state, where every path ends. */
  public int end() {
    return firstArc.length - 2;
  }

  public int arcCount() {
    return arcs.target.length;
  }

  /** The arcs of a state are {@code [firstArc(state), firstArc(state + 1))}. */
  public int firstArc(int state) {
    return firstArc[state];
  }

  public int target(int arc) {
    return arcs.target[arc];
  }

  public int word(int arc) {
    return arcs.word[arc];
  }

  public float graphCost(int arc) {
    return arcs.graph[arc];
  }

  public float acousticCost(int arc) {
    return arcs.acoustic[arc];
  }

  /** The length of the arc's label string. */
  public int frames(int arc) {
    return arcs.labelCount[arc];
  }

  public int label(int arc, int frame) {
    return labels[arcs.labelStart[arc] + frame];
  }

  /** Copies the arc's label string to {@code into}, from index {@code at} on. */
  public void copyLabels(int arc, int[] into, int at) {
    System.arraycopy(labels, arcs.labelStart[arc], into, at, arcs.labelCount[arc]);
  }

  /** False if the search found no final state, and let its paths end anywhere. */
  public boolean reachedFinal() {
    return reachedFinal;
  }

  /** The frame at which each state lies; the latest one, where paths disagree. */
  public int[] stateFrames() {
    int[] frames = new int[stateCount()];
    for (int state = 0; state < frames.length; state++) {
      for (int arc = firstArc[state]; arc < firstArc[state + 1]; arc++) {
        frames[target(arc)] = Math.max(frames[target(arc)], frames[state] + frames(arc));
      }
    }
    return frames;
  }

  /** Whether only final arcs lack a word and no state has a word twice: one path a sentence. */
  public boolean isDeterministic() {
    int[] words = new int[0];
    for (int state = 0; state < end(); state++) {
      int count = firstArc[state + 1] - firstArc[state];
      if (words.length < count) {
        words = new int[2 * count];
      }
      for (int i = 0, arc = firstArc[state]; i < count; i++, arc++) {
        if (word(arc) == 0 && target(arc) != end()) {
          return false;
        }
        words[i] = word(arc);
      }
      Arrays.sort(words, 0, count);
      for (int i = 1; i < count; i++) {
        if (words[i] == words[i - 1]) {
          return false;
        }
      }
    }
    return true;
  }

  int labelStart(int arc) {
    return arcs.labelStart[arc];
  }

  int[] labelPool() {
    return labels;
  }
}
