package org.querent.decoder.internal.search;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The tree of the live tokens' paths. A node is an arc other than a self-loop and the number of
 * frames consumed after it; the self-loops between two nodes follow from their frames. Dead
 * branches are collected as the search goes, so the size follows the beam and not the length of the
 * audio.
 */
final class Traceback {
  /** The node before the first arc. */
  static final int ROOT = 0;

  private static final int NODE = 3;
  private static final int INITIAL_NODES = 1 << 16;

  /** For each node: the one before it, which has a lower number, the arc and the frame. */
  private int[] nodes = new int[NODE * INITIAL_NODES];

  private long[] marks = new long[INITIAL_NODES / Long.SIZE];
  private int[] marksBefore = new int[marks.length];
  private int count = 1;

  void clear() {
    count = 1;
  }

  /** The nodes from the first arc to {@code last}. */
  int[] path(int last) {
    int length = 0;
    for (int node = last; node != ROOT; node = previous(node)) {
      length++;
    }
    int[] path = new int[length];
    for (int node = last; node != ROOT; node = previous(node)) {
      path[--length] = node;
    }
    return path;
  }

  /** The last node that the paths of {@code live[0, size)} all share. */
  int commonAncestor(int[] live, int size) {
    BitSet open = new BitSet(count);
    for (int i = 0; i < size; i++) {
      open.set(live[i]);
    }
    int node = open.length() - 1;
    for (int lowest = open.nextSetBit(0); node > lowest; node = open.previousSetBit(node - 1)) {
      open.set(previous(node));
      lowest = Math.min(lowest, previous(node));
    }
    return node;
  }

  private int previous(int node) {
    return nodes[NODE * node];
  }

  int arc(int node) {
    return nodes[NODE * node + 1];
  }

  int frame(int node) {
    return nodes[NODE * node + 2];
  }

  /** Makes room for {@code more} nodes. */
  void reserve(int more) {
    if (count + more > capacity()) {
      grow(count + more);
    }
  }

  /**
   * Extends a path, for which there must be room.
   *
   * @param wanted 1 to add the arc, or 0 to return {@code previous}
   */
  int extend(int previous, int arc, int frame, int wanted) {
    int node = count;
    nodes[NODE * node] = previous;
    nodes[NODE * node + 1] = arc;
    nodes[NODE * node + 2] = frame;
    count = node + wanted;
    return previous + (-wanted & (node - previous));
  }

  /** If space is short, keeps only the paths of {@code live[0, size)} and renumbers those. */
  void collect(int[] live, int size) {
    if (count + 3 * size < capacity()) {
      return;
    }
    Arrays.fill(marks, 0);
    marks[0] = 1L << ROOT;
    for (int i = 0; i < size; i++) {
      for (int node = live[i]; (marks[node >>> 6] & (1L << node)) == 0; node = previous(node)) {
        marks[node >>> 6] |= 1L << node;
      }
    }
    int kept = 0;
    for (int block = 0; block <= (count - 1) >>> 6; block++) {
      marksBefore[block] = kept;
      for (long bits = marks[block]; bits != 0; bits &= bits - 1) {
        int node = (block << 6) + Long.numberOfTrailingZeros(bits);
        nodes[NODE * kept] = renumbered(previous(node));
        nodes[NODE * kept + 1] = arc(node);
        nodes[NODE * kept + 2] = frame(node);
        kept++;
      }
    }
    for (int i = 0; i < size; i++) {
      live[i] = renumbered(live[i]);
    }
    count = kept;
    // A collection costs as much as the nodes that it keeps, so most must be dead by the next one.
    if (8L * count > capacity()) {
      grow(8 * count);
    }
  }

  private int renumbered(int node) {
    return marksBefore[node >>> 6] + Long.bitCount(marks[node >>> 6] & ((1L << node) - 1));
  }

  private int capacity() {
    return nodes.length / NODE;
  }

  private void grow(int least) {
    int size = 2 * Integer.highestOneBit(least);
    nodes = Arrays.copyOf(nodes, Math.multiplyExact(NODE, size));
    marks = new long[size / Long.SIZE];
    marksBefore = new int[marks.length];
  }
}
