package org.querent.decoder.internal.words;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.querent.decoder.internal.correction.Correction;

/**
 * An Aho-Corasick automaton over word labels. A sentence gains the boost of every occurrence of
 * every phrase, however they overlap. So that a phrase survives pruning until its end, each of its
 * words is paid an advance, which is taken back if the phrase is not finished. Threads share it.
 */
final class PhraseMatcher {
  static final int ROOT = 0;

  private static final int IN_NO_PHRASE = 0;
  private static final int FILLER = -1;

  /** A phrase, and what each of its words gains. */
  record Boost(IntList labels, float weight) {}

  /** By label: the one that stands for its word in the phrases. */
  private final int[] symbols;

  /** From a node and a symbol to the node of that longer prefix. */
  private final Long2IntOpenHashMap edges = new Long2IntOpenHashMap();

  /** By node: the longest proper suffix that is a node. */
  private final int[] suffixes;

  /** By node: the longest suffix, itself included, that can still grow. */
  private final int[] open;

  /** By node: the boosts of the phrases that end here. */
  private final float[] finished;

  /** By node: what has been paid for the phrases that are begun. */
  private final float[] advances;

  private float reach;

  /**
   * Of two equal phrases the later counts.
   *
   * @param sameWord by label, the first label of the same word
   * @param fillers labels that neither continue a phrase nor break it
   */
  PhraseMatcher(List<Boost> boosts, int[] sameWord, BitSet fillers) {
    int most = 1 + boosts.stream().mapToInt(boost -> boost.labels().size()).sum();
    suffixes = new int[most];
    open = new int[most];
    finished = new float[most];
    advances = new float[most];
    BitSet used = new BitSet();
    boosts.forEach(boost -> boost.labels().forEach((int label) -> used.set(label)));
    symbols = new int[sameWord.length];
    Arrays.setAll(
        symbols,
        label -> used.get(sameWord[label]) ? sameWord[label] : fillers.get(label) ? FILLER : 0);

    // A word of each phrase at a time, so that nodes are numbered by rising length.
    IntArrayList parents = IntArrayList.of(ROOT);
    BitSet grows = new BitSet();
    int[] nodes = new int[boosts.size()];
    IntArrayList unfinished = new IntArrayList();
    for (int i = 0; i < boosts.size(); i++) {
      unfinished.add(i);
    }
    for (int length = 1; !unfinished.isEmpty(); length++) {
      IntArrayList longer = new IntArrayList();
      for (int i : unfinished.toIntArray()) {
        Boost boost = boosts.get(i);
        grows.set(nodes[i]);
        nodes[i] = child(nodes[i], boost.labels().getInt(length - 1), parents);
        if (length == boost.labels().size()) {
          finished[nodes[i]] = length * boost.weight();
        } else {
          advances[nodes[i]] = Math.max(advances[nodes[i]], length * boost.weight());
          longer.add(i);
        }
      }
      unfinished = longer;
    }
    for (int node = 1; node < parents.size(); node++) {
      finished[node] += finished[suffixes[node]];
      advances[node] = Math.max(advances[node], advances[suffixes[node]]);
      open[node] = grows.get(node) ? node : open[suffixes[node]];
      reach = Math.max(reach, finished[node] + advances[node] - advances[parents.getInt(node)]);
    }
  }

  /** The most that one word can gain. */
  float reach() {
    return reach;
  }

  /** The cost of a word and the node after it, packed as a {@link Correction} packs them. */
  long step(int node, int label) {
    int symbol = symbols[label];
    if (symbol == FILLER) {
      return Correction.pack(0, node);
    }
    int reached = symbol == IN_NO_PHRASE ? ROOT : follow(node, symbol);
    return Correction.pack(advances[node] - advances[reached] - finished[reached], open[reached]);
  }

  /** The cost of ending here. */
  float finalCost(int node) {
    return advances[node];
  }

  private int child(int parent, int symbol, IntArrayList parents) {
    int node = edges.get(key(parent, symbol));
    if (node == ROOT) {
      node = parents.size();
      parents.add(parent);
      suffixes[node] = parent == ROOT ? ROOT : follow(suffixes[parent], symbol);
      edges.put(key(parent, symbol), node);
    }
    return node;
  }

  private int follow(int from, int symbol) {
    for (int node = from; ; node = suffixes[node]) {
      int next = edges.get(key(node, symbol));
      if (next != ROOT || node == ROOT) {
        return next;
      }
    }
  }

  private static long key(int node, int symbol) {
    return (long) node << 32 | symbol;
  }
}
