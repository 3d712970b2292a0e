package org.querent.wfst;

import static org.querent.wfst.HeapFst.ARC_INTS;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Collects states and arcs for an {@link Fst}. Arcs may come in any order, and those of one state
 * keep theirs. Adding them state by state takes the least memory.
 */
public final class FstBuilder {
  /** The most arcs that a transducer on the heap can have. */
  public static final int MAX_ARCS = (Integer.MAX_VALUE - 8) / ARC_INTS;

  private static final int BLOCK_SHIFT = 14;
  private static final int BLOCK_MASK = (1 << BLOCK_SHIFT) - 1;

  private final FloatArrayList finalWeights = new FloatArrayList();
  private final IntArrayList degrees = new IntArrayList();

  /** Arcs in blocks, so that growth never copies them. Only the first block starts small. */
  private final List<int[]> blocks = new ArrayList<>(List.of(new int[16 * ARC_INTS]));

  /** The source of each arc, kept from the first arc that comes out of order. */
  private @Nullable IntArrayList sources;

  private int lastSource;
  private int arcCount;
  private int start = Fst.NO_STATE;

  /** Begins with no state. */
  public FstBuilder() {}

  /** Adds a state that is not final, and returns it. */
  public int addState() {
    finalWeights.add(Fst.NOT_FINAL);
    degrees.add(0);
    return degrees.size() - 1;
  }

  /** Adds states until there are at least {@code count}. */
  public FstBuilder ensureStates(int count) {
    while (degrees.size() < count) {
      addState();
    }
    return this;
  }

  /** The number of states so far. */
  public int stateCount() {
    return degrees.size();
  }

  /** The number of arcs so far. */
  public int arcCount() {
    return arcCount;
  }

  /** Chooses the start state; {@link Fst#NO_STATE} leaves the transducer without one. */
  public FstBuilder setStart(int state) {
    start = state == Fst.NO_STATE ? state : Objects.checkIndex(state, degrees.size());
    return this;
  }

  /** Sets the cost of ending in {@code state}; {@link Fst#NOT_FINAL} forbids that. */
  public FstBuilder setFinal(int state, float weight) {
    finalWeights.set(state, checked(weight));
    return this;
  }

  /**
   * Adds an arc between two states that exist.
   *
   * @throws IllegalArgumentException if a label is negative, or the weight NaN or minus infinity
   */
  public FstBuilder addArc(int source, int input, int output, float weight, int target) {
    Objects.checkIndex(source, degrees.size());
    Objects.checkIndex(target, degrees.size());
    if ((input | output) < 0) {
      throw new IllegalArgumentException("a label is negative: " + input + ":" + output);
    }
    int bits = Float.floatToRawIntBits(checked(weight));
    int at = (arcCount & BLOCK_MASK) * ARC_INTS;
    int[] block = blockWithRoom(at);
    block[at] = input;
    block[at + 1] = output;
    block[at + 2] = bits;
    block[at + 3] = target;
    if (sources == null && source < lastSource) {
      sources = sourcesInOrder();
    }
    if (sources != null) {
      sources.add(source);
    }
    lastSource = source;
    degrees.elements()[source]++;
    arcCount++;
    return this;
  }

  /** The transducer as it stands. The builder can go on. */
  public Fst build() {
    int[] firstArcs = new int[degrees.size() + 1];
    for (int s = 0; s < degrees.size(); s++) {
      firstArcs[s + 1] = firstArcs[s] + degrees.getInt(s);
    }
    int[] arcs = new int[arcCount * ARC_INTS];
    if (sources == null) {
      int at = 0;
      for (int[] block : blocks) {
        int length = Math.min(block.length, arcs.length - at);
        System.arraycopy(block, 0, arcs, at, length);
        at += length;
      }
    } else {
      int[] next = firstArcs.clone();
      for (int a = 0; a < arcCount; a++) {
        int to = next[sources.getInt(a)]++ * ARC_INTS;
        int from = (a & BLOCK_MASK) * ARC_INTS;
        System.arraycopy(blocks.get(a >>> BLOCK_SHIFT), from, arcs, to, ARC_INTS);
      }
    }
    return new HeapFst(start, finalWeights.toFloatArray(), firstArcs, arcs);
  }

  private int[] blockWithRoom(int at) {
    if (arcCount == MAX_ARCS) {
      throw new IllegalStateException("a transducer on the heap holds " + MAX_ARCS + " arcs");
    }
    int index = arcCount >>> BLOCK_SHIFT;
    if (index == blocks.size()) {
      blocks.add(new int[ARC_INTS << BLOCK_SHIFT]);
    } else if (at == blocks.get(index).length) {
      blocks.set(index, Arrays.copyOf(blocks.get(index), 2 * at));
    }
    return blocks.get(index);
  }

  private IntArrayList sourcesInOrder() {
    IntArrayList list = new IntArrayList(arcCount);
    for (int s = 0; s <= lastSource; s++) {
      for (int i = degrees.getInt(s); i > 0; i--) {
        list.add(s);
      }
    }
    return list;
  }

  private static float checked(float weight) {
    if (!Semiring.isWeight(weight)) {
      throw new IllegalArgumentException("a weight is " + weight);
    }
    return weight;
  }
}
