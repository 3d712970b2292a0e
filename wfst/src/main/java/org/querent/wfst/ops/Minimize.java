package org.querent.wfst.ops;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;
import org.querent.wfst.internal.SequenceTable;

/**
 * Merges the states that have the same future, by Valmari and Lehtinen's partition refinement in
 * O(E log V). An arc's input, output and weight count as one letter, so output labels stay where
 * they are, and no state may have two arcs with the same letter. The result of {@link Determinize}
 * qualifies. Weights that round to the same multiple of 2<sup>-14</sup> count as equal.
 */
public final class Minimize {
  private static final double STEPS_PER_UNIT = 1 << 14;

  private Minimize() {}

  /**
   * Pushes the weights and then merges, which gives the smallest form of a deterministic acceptor.
   * The preconditions of {@link Push} hold too.
   */
  public static Fst minimize(Fst fst, Semiring semiring) {
    Fst trimmed = Connect.connect(fst);
    if (trimmed.start() == Fst.NO_STATE) {
      return trimmed;
    }
    // The total weight is set aside, or it would keep the start apart from its equals.
    double[] distances = ShortestDistance.toFinal(trimmed, semiring);
    Fst merged = merge(Push.reweight(trimmed, distances));
    double[] potentials = new double[merged.stateCount()];
    potentials[merged.start()] = -distances[trimmed.start()];
    return Push.reweight(merged, potentials);
  }

  /** Merges without moving any weight, as Kaldi's {@code fstminimizeencoded} does. */
  public static Fst minimizeEncoded(Fst fst) {
    Fst trimmed = Connect.connect(fst);
    return trimmed.start() == Fst.NO_STATE ? trimmed : merge(trimmed);
  }

  private static Fst merge(Fst fst) {
    Partition states = equivalentStates(fst);
    int[] renumbered = new int[states.count()];
    Arrays.fill(renumbered, Fst.NO_STATE);
    IntArrayList kept = new IntArrayList(states.count());
    for (int s = 0; s < fst.stateCount(); s++) {
      if (renumbered[states.blockOf(s)] == Fst.NO_STATE) {
        renumbered[states.blockOf(s)] = kept.size();
        kept.add(s);
      }
    }
    FstBuilder out = new FstBuilder().ensureStates(kept.size());
    for (int source = 0; source < kept.size(); source++) {
      int s = kept.getInt(source);
      out.setFinal(source, fst.finalWeight(s));
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        int target = renumbered[states.blockOf(fst.target(a))];
        out.addArc(source, fst.input(a), fst.output(a), fst.weight(a), target);
      }
    }
    return out.setStart(renumbered[states.blockOf(fst.start())]).build();
  }

  /**
   * States and arcs are both partitioned. A block of arcs splits the states into those that have
   * one of them and those that do not; a block of states splits the arcs into those that enter it
   * and those that do not. Each block is used once, when it is new.
   */
  private static Partition equivalentStates(Fst fst) {
    IncomingArcs incoming = new IncomingArcs(fst);
    Partition arcs = arcsByLetter(fst, incoming);
    Partition states = statesByFinalWeight(fst);
    int nextStates = 1; // Arcs that enter none of the other blocks enter the first.
    for (int nextArcs = 0; nextArcs < arcs.count(); nextArcs++) {
      for (int i = arcs.first(nextArcs); i < arcs.end(nextArcs); i++) {
        states.mark(incoming.source(arcs.element(i)));
      }
      states.split();
      for (; nextStates < states.count(); nextStates++) {
        for (int i = states.first(nextStates); i < states.end(nextStates); i++) {
          int state = states.element(i);
          for (int entry = incoming.first(state); entry < incoming.end(state); entry++) {
            arcs.mark(entry);
          }
        }
        arcs.split();
      }
    }
    return states;
  }

  private static Partition statesByFinalWeight(Fst fst) {
    SequenceTable weights = new SequenceTable();
    int[] weight = new int[1];
    int[] blocks = new int[fst.stateCount()];
    for (int s = 0; s < blocks.length; s++) {
      weight[0] = rounded(fst.finalWeight(s));
      blocks[s] = weights.intern(weight);
    }
    return new Partition(blocks, weights.size());
  }

  /** The elements are entries of {@code incoming}, so those of one state are marked in a run. */
  private static Partition arcsByLetter(Fst fst, IncomingArcs incoming) {
    SequenceTable letters = new SequenceTable();
    IntArrayList lastSource = new IntArrayList();
    int[] letter = new int[3];
    int[] letterOfArc = new int[fst.arcCount()];
    for (int s = 0; s < fst.stateCount(); s++) {
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        letter[0] = fst.input(a);
        letter[1] = fst.output(a);
        letter[2] = rounded(fst.weight(a));
        letterOfArc[a] = letters.intern(letter);
        if (letterOfArc[a] == lastSource.size()) {
          lastSource.add(s);
        } else if (lastSource.set(letterOfArc[a], s) == s) {
          throw new IllegalArgumentException(
              "the transducer is not deterministic: a state has two equal arcs with input "
                  + fst.input(a)
                  + "; determinize it first");
        }
      }
    }
    int[] blocks = new int[fst.arcCount()];
    Arrays.setAll(blocks, entry -> letterOfArc[incoming.arc(entry)]);
    return new Partition(blocks, letters.size());
  }

  /** Adding 0 turns a negative zero into the positive one. */
  private static int rounded(float weight) {
    return Float.floatToRawIntBits((float) Math.rint(weight * STEPS_PER_UNIT) + 0f);
  }
}
