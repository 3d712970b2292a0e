package org.querent.decoder.internal.lattice;

import java.util.Arrays;

/**
 * A state of the determinized lattice: input states in rising order, each with the costs and the
 * labels that the output still owes for it. Equality allows for rounding in the costs, which
 * therefore stay out of the hash.
 */
final class Subset {
  /** Kaldi's tolerance. It is the most by which a merge can change the cost of a path. */
  private static final double DELTA = 1.0 / 1024;

  final int[] states;
  final double[] graph;
  final double[] acoustic;

  /** The string of element i is {@code labels[bounds[i], bounds[i + 1])}. */
  final int[] bounds;

  final int[] labels;
  private final int hash;

  /** What all elements had in common, and a subset, in which it is taken out of each. */
  record Factored(double graph, double acoustic, int[] labels, Subset rest) {}

  private Subset(int[] states, double[] graph, double[] acoustic, int[] bounds, int[] labels) {
    this.states = states;
    this.graph = graph;
    this.acoustic = acoustic;
    this.bounds = bounds;
    this.labels = labels;
    hash = 31 * Arrays.hashCode(states) + Arrays.hashCode(labels);
  }

  /** The start state alone. */
  static Subset start() {
    return new Subset(new int[1], new double[1], new double[1], new int[2], new int[0]);
  }

  int size() {
    return states.length;
  }

  int frames(int element) {
    return bounds[element + 1] - bounds[element];
  }

  long bytes() {
    return 160 + 24L * states.length + 4L * labels.length;
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public boolean equals(Object object) {
    if (!(object instanceof Subset other)
        || hash != other.hash
        || !Arrays.equals(states, other.states)) {
      return false;
    }
    for (int i = 0; i < states.length; i++) {
      if (Math.abs(graph[i] - other.graph[i]) > DELTA
          || Math.abs(acoustic[i] - other.acoustic[i]) > DELTA) {
        return false;
      }
    }
    return Arrays.equals(bounds, other.bounds) && Arrays.equals(labels, other.labels);
  }

  /** Reusable space in which the elements of one subset are collected. */
  static final class Draft {
    private int[] states = new int[16];
    private double[] graph = new double[16];
    private double[] acoustic = new double[16];
    private int[] bounds = new int[17];
    private int[] labels = new int[256];
    private int size;

    /** Adds an element, and gives the index in {@link #labels} at which to put its string. */
    int add(int state, double graphCost, double acousticCost, int frames) {
      if (size == states.length) {
        states = Arrays.copyOf(states, 2 * size);
        graph = Arrays.copyOf(graph, 2 * size);
        acoustic = Arrays.copyOf(acoustic, 2 * size);
        bounds = Arrays.copyOf(bounds, 2 * size + 1);
      }
      int at = bounds[size];
      if (at + frames > labels.length) {
        labels = Arrays.copyOf(labels, 2 * (at + frames));
      }
      states[size] = state;
      graph[size] = graphCost;
      acoustic[size++] = acousticCost;
      bounds[size] = at + frames;
      return at;
    }

    int[] labels() {
      return labels;
    }

    /** The subset as it was collected. The draft is then empty. */
    Subset whole() {
      int count = size;
      size = 0;
      return new Subset(
          Arrays.copyOf(states, count),
          Arrays.copyOf(graph, count),
          Arrays.copyOf(acoustic, count),
          Arrays.copyOf(bounds, count + 1),
          Arrays.copyOf(labels, bounds[count]));
    }

    /** Takes out the cheapest element's costs and the common prefix, and empties the draft. */
    Factored factor(double acousticScale) {
      int best = 0;
      int common = bounds[1];
      for (int i = 1; i < size; i++) {
        if (graph[i] - graph[best] + acousticScale * (acoustic[i] - acoustic[best]) < 0) {
          best = i;
        }
        int differ = Arrays.mismatch(labels, 0, common, labels, bounds[i], bounds[i + 1]);
        common = differ < 0 ? common : differ;
      }
      double[] restGraph = new double[size];
      double[] restAcoustic = new double[size];
      int[] restBounds = new int[size + 1];
      int[] restLabels = new int[bounds[size] - size * common];
      for (int i = 0; i < size; i++) {
        restGraph[i] = graph[i] - graph[best];
        restAcoustic[i] = acoustic[i] - acoustic[best];
        int length = bounds[i + 1] - bounds[i] - common;
        System.arraycopy(labels, bounds[i] + common, restLabels, restBounds[i], length);
        restBounds[i + 1] = restBounds[i] + length;
      }
      Subset rest =
          new Subset(Arrays.copyOf(states, size), restGraph, restAcoustic, restBounds, restLabels);
      size = 0;
      return new Factored(graph[best], acoustic[best], Arrays.copyOf(labels, common), rest);
    }
  }
}
