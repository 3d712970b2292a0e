package org.querent.wfst.ops;

import static org.querent.wfst.Fst.EPSILON;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;
import org.querent.wfst.internal.SequenceTable;

/**
 * Weighted subset construction (Mohri, 1997) that removes input epsilons as it goes, like Kaldi's
 * determinize-star. No two arcs of a state of the result have the same input. Weights and outputs
 * come as early as the input read so far allows. An arc's input is empty only where several outputs
 * fall due at once, or where some are still owed at the end.
 *
 * <p>The transducer must be functional, with one output for each input, and have the twins
 * property. The result can be exponentially larger.
 */
public final class Determinize {
  /** Owed weights are rounded to this grid, so that equal subsets are found equal. */
  private static final double STEPS_PER_UNIT = 1 << 16;

  private static final int MAX_OWED_LABELS = 2000;
  private static final int UNSET = Integer.MIN_VALUE;

  /** A member of a subset is a state, the output that it is owed and the bits of the weight. */
  private static final int MEMBER_INTS = 3;

  private final Fst in;
  private final Semiring semiring;
  private final int maxStates;
  private final FstBuilder out = new FstBuilder();
  private final LabelStrings strings = new LabelStrings();
  private final @Nullable Relaxation closure;
  private final int[] closureStrings;

  /** Most subsets are one state that is owed nothing. Those bypass the hash table. */
  private final int[] stateOfSingle;

  private final SequenceTable subsets = new SequenceTable();
  private final IntArrayList stateOfSubset = new IntArrayList();

  /** For each state of the result: a single state, the complement of a subset, or UNSET. */
  private final IntArrayList origins = new IntArrayList();

  private final Members members = new Members();
  private final Members moves = new Members();
  private final Members merged = new Members();
  private final LongArrayList keys = new LongArrayList();
  private final IntArrayList packed = new IntArrayList();

  private Determinize(Fst in, Semiring semiring, int maxStates) {
    this.in = in;
    this.semiring = semiring;
    this.maxStates = maxStates;
    boolean epsilons = false;
    for (int a = 0; a < in.arcCount() && !epsilons; a++) {
      epsilons = in.input(a) == EPSILON;
    }
    closure = epsilons ? new Relaxation(in, semiring, a -> in.input(a) == EPSILON) : null;
    closureStrings = new int[epsilons ? in.stateCount() : 0];
    stateOfSingle = new int[in.stateCount()];
    Arrays.fill(stateOfSingle, UNSET);
  }

  /** Determinizes, and gives up at 200,000 states plus 20 for each arc of {@code fst}. */
  public static Fst determinize(Fst fst, Semiring semiring) {
    long limit = Math.min(200_000 + 20L * fst.arcCount(), FstBuilder.MAX_ARCS);
    return determinize(fst, semiring, (int) limit);
  }

  /**
   * Determinizes. Arcs of the result are sorted by input.
   *
   * @throws IllegalArgumentException if {@code fst} is not functional, or the result outgrows
   *     {@code maxStates}, as it must without the twins property
   */
  public static Fst determinize(Fst fst, Semiring semiring, int maxStates) {
    Fst trimmed = Connect.connect(fst);
    return trimmed.start() == Fst.NO_STATE
        ? trimmed
        : new Determinize(trimmed, semiring, maxStates).run();
  }

  private Fst run() {
    out.setStart(single(in.start()));
    for (int s = 0; s < origins.size(); s++) {
      if (origins.getInt(s) != UNSET) {
        load(origins.getInt(s));
        if (closure != null) {
          close(closure);
        }
        addEnding(s);
        addArcs(s);
      }
    }
    return out.build();
  }

  private void load(int origin) {
    members.clear();
    if (origin >= 0) {
      members.add(origin, LabelStrings.EMPTY, 0);
      return;
    }
    int subset = ~origin;
    for (int i = 0; i < subsets.length(subset); i += MEMBER_INTS) {
      float weight = Float.intBitsToFloat(subsets.get(subset, i + 2));
      members.add(subsets.get(subset, i), subsets.get(subset, i + 1), weight);
    }
  }

  /** Extends the members by all that they reach without input. */
  private void close(Relaxation search) {
    search.clear();
    for (int i = 0; i < members.size(); i++) {
      search.addSource(members.state(i), members.weight(i));
    }
    search.run();
    IntArrayList reached = search.reached();
    for (int i = 0; i < reached.size(); i++) {
      closureStrings[reached.getInt(i)] = i < members.size() ? members.string(i) : UNSET;
    }
    members.clear();
    for (int i = 0; i < reached.size(); i++) {
      int state = reached.getInt(i);
      members.add(state, closureStrings[state], search.distance(state));
      for (int a = in.firstArc(state); a < in.endArc(state); a++) {
        if (in.input(a) == EPSILON) {
          int string = strings.append(closureStrings[state], in.output(a));
          closureStrings[in.target(a)] = agreed(closureStrings[in.target(a)], string);
        }
      }
    }
  }

  private void addEnding(int source) {
    int string = UNSET;
    double weight = Fst.NOT_FINAL;
    for (int i = 0; i < members.size(); i++) {
      if (in.isFinal(members.state(i))) {
        string = agreed(string, members.string(i));
        weight = semiring.plus(weight, members.weight(i) + in.finalWeight(members.state(i)));
      }
    }
    if (string == LabelStrings.EMPTY) {
      out.setFinal(source, (float) weight);
    } else if (string != UNSET) {
      int end = newState(UNSET);
      out.setFinal(end, 0);
      addChain(source, EPSILON, string, weight, end);
    }
  }

  private void addArcs(int source) {
    moves.clear();
    keys.clear();
    for (int i = 0; i < members.size(); i++) {
      int state = members.state(i);
      for (int a = in.firstArc(state); a < in.endArc(state); a++) {
        if (in.input(a) != EPSILON) {
          keys.add((long) in.input(a) << 32 | moves.size());
          int string = strings.append(members.string(i), in.output(a));
          moves.add(in.target(a), string, members.weight(i) + in.weight(a));
        }
      }
    }
    long[] order = keys.elements();
    Arrays.sort(order, 0, keys.size());
    for (int from = 0, to = 0; from < keys.size(); from = to) {
      int input = (int) (order[from] >>> 32);
      for (; to < keys.size() && (int) (order[to] >>> 32) == input; to++) {
        int move = (int) order[to];
        order[to] = (long) moves.state(move) << 32 | move;
      }
      Arrays.sort(order, from, to);
      merged.clear();
      for (int i = from; i < to; i++) {
        merge((int) order[i]);
      }
      addArcToMerged(source, input);
    }
  }

  /** Moves come in the order of their targets, so one can only repeat the last. */
  private void merge(int move) {
    int last = merged.size() - 1;
    if (last >= 0 && merged.state(last) == moves.state(move)) {
      merged.strings.set(last, agreed(merged.string(last), moves.string(move)));
      merged.weights.set(last, semiring.plus(merged.weight(last), moves.weight(move)));
    } else {
      merged.add(moves.state(move), moves.string(move), moves.weight(move));
    }
  }

  private void addArcToMerged(int source, int input) {
    int prefix = merged.string(0);
    double weight = merged.weight(0);
    for (int i = 1; i < merged.size(); i++) {
      prefix = strings.commonPrefix(prefix, merged.string(i));
      weight = semiring.plus(weight, merged.weight(i));
    }
    int target = merged.size() == 1 ? single(merged.state(0)) : subset(prefix, weight);
    addChain(source, input, prefix, weight, target);
  }

  private int single(int state) {
    if (stateOfSingle[state] == UNSET) {
      stateOfSingle[state] = newState(state);
    }
    return stateOfSingle[state];
  }

  /** The state of the merged members, once {@code prefix} and {@code weight} have been paid. */
  private int subset(int prefix, double weight) {
    packed.clear();
    for (int i = 0; i < merged.size(); i++) {
      int owed = strings.withoutPrefix(merged.string(i), prefix);
      if (strings.length(owed) > MAX_OWED_LABELS) {
        throw new IllegalArgumentException(
            "the transducer is not determinizable: its output stays undecided for more than "
                + MAX_OWED_LABELS
                + " labels");
      }
      double rest = Math.rint((merged.weight(i) - weight) * STEPS_PER_UNIT) / STEPS_PER_UNIT;
      packed.add(merged.state(i));
      packed.add(owed);
      packed.add(Float.floatToRawIntBits((float) rest));
    }
    int subset = subsets.intern(packed);
    if (subset == stateOfSubset.size()) {
      stateOfSubset.add(newState(~subset));
    }
    return stateOfSubset.getInt(subset);
  }

  private void addChain(int source, int input, int string, double weight, int target) {
    int length = strings.length(string);
    int next = length > 1 ? newState(UNSET) : target;
    out.addArc(source, input, strings.label(string, 0), (float) weight, next);
    for (int i = 1; i < length; i++) {
      int from = next;
      next = i + 1 < length ? newState(UNSET) : target;
      out.addArc(from, EPSILON, strings.label(string, i), 0, next);
    }
  }

  private int newState(int origin) {
    if (origins.size() >= maxStates) {
      throw new IllegalArgumentException(
          "the transducer is not determinizable within "
              + maxStates
              + " states; cycles that read the same input may differ in weight or output");
    }
    origins.add(origin);
    return out.addState();
  }

  /** In a trimmed transducer, paths that meet after the same input have a common ending. */
  private int agreed(int known, int string) {
    if (known != UNSET && known != string) {
      throw new IllegalArgumentException(
          "the transducer is not functional: one input gives outputs that differ in "
              + strings.describe(known)
              + " and "
              + strings.describe(string));
    }
    return string;
  }

  /** States, each with an output string and a weight. */
  private static final class Members {
    final IntArrayList states = new IntArrayList();
    final IntArrayList strings = new IntArrayList();
    final DoubleArrayList weights = new DoubleArrayList();

    void add(int state, int string, double weight) {
      states.add(state);
      strings.add(string);
      weights.add(weight);
    }

    void clear() {
      states.clear();
      strings.clear();
      weights.clear();
    }

    int size() {
      return states.size();
    }

    int state(int i) {
      return states.getInt(i);
    }

    int string(int i) {
      return strings.getInt(i);
    }

    double weight(int i) {
      return weights.getDouble(i);
    }
  }
}
