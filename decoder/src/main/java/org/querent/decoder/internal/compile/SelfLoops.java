package org.querent.decoder.internal.compile;

import static org.querent.wfst.Fst.EPSILON;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.decoder.internal.graph.Ports;
import org.querent.decoder.internal.graph.Ports.Port;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.internal.PairTable;

/**
 * The last step: drops the disambiguation symbols, and adds self-loops and transition costs.
 *
 * <p>The graph is reordered, as Kaldi's are: an HMM state's self-loop follows its forward
 * transition, and so sits on that arc's target. A state that is entered from several HMM states is
 * split into one for each. The parts must share its arcs, just as the source of an arc that loses
 * its symbol shares those of the target. Few arcs are copied; many are reached by an empty arc.
 */
final class SelfLoops {
  /** The finished FST. Arcs that read the symbol of a port have left it for the list. */
  record Result(Fst fst, Ports ports) {}

  /** An empty arc costs the search a token, so this many arcs are rather copied than shared. */
  private static final int MAX_COPIES = 6;

  private static final int NO_LOOP = EPSILON;
  private static final int NOT_ENTERED = -1;
  private static final int MIXED = -2;

  private final Fst in;
  private final int[] loopOfId;
  private final float[] costOfId;
  private final FstBuilder out = new FstBuilder();

  private final List<Port> waysIn = new ArrayList<>();
  private final List<Port> waysOut = new ArrayList<>();

  /** A state of the input and a self-loop. */
  private final PairTable states = new PairTable();

  /** By state: the self-loop that all its entries bring, or MIXED. An empty arc's is its own. */
  private final int[] entries;

  /** By state: its arcs once empty ones are replaced, or 0 while that is not known. */
  private final int[] degrees;

  /** By state: whether it could not take over a word from an empty arc that enters it. */
  private final boolean[] refusesWord;

  private SelfLoops(Fst in, TransitionIds transitions, float scale) {
    this.in = in;
    loopOfId = transitions.selfLoops();
    costOfId = transitions.costs(scale);
    degrees = new int[in.stateCount()];
    refusesWord = new boolean[in.stateCount()];
    entries = new int[in.stateCount()];
    Arrays.fill(entries, NOT_ENTERED);
    for (int a = 0; a < in.arcCount(); a++) {
      if (Disambiguation.isPort(in.input(a))) {
        continue;
      }
      int entry = isEmpty(a) ? costOfId.length + a : loopOfId[in.input(a)];
      int known = entries[in.target(a)];
      entries[in.target(a)] = known == NOT_ENTERED || known == entry ? entry : MIXED;
    }
  }

  /** Finishes {@code fst}, which has no cycle of symbols alone. */
  static Result add(Fst fst, TransitionIds transitions, float scale) {
    return new SelfLoops(fst, transitions, scale).run();
  }

  private Result run() {
    out.setStart(state(in.start(), NO_LOOP));
    for (int s = 0; s < states.size(); s++) {
      int q = states.first(s);
      int loop = states.second(s);
      if (loop != NO_LOOP) {
        out.addArc(s, loop, EPSILON, costOfId[loop], s);
      }
      if (loop == NO_LOOP || isCopied(q)) {
        out.setFinal(s, copyArcs(s, q, EPSILON, 0));
      } else {
        out.addArc(s, EPSILON, EPSILON, 0, state(q, NO_LOOP));
      }
    }
    return new Result(out.build(), new Ports(waysIn, waysOut));
  }

  /**
   * Gives {@code source} the arcs of {@code q}, with a word and a cost from the way there.
   *
   * @return the final weight that comes with them
   */
  private float copyArcs(int source, int q, int word, float cost) {
    float finalWeight = cost + in.finalWeight(q);
    for (int a = in.firstArc(q); a < in.endArc(q); a++) {
      int output = word == EPSILON ? in.output(a) : word;
      float weight = cost + in.weight(a);
      int id = in.input(a);
      if (Disambiguation.isWayOut(id)) {
        waysOut.add(new Port(Disambiguation.key(id), source, output, weight));
      } else if (Disambiguation.isPort(id)) {
        waysIn.add(new Port(Disambiguation.key(id), state(in.target(a), NO_LOOP), output, weight));
      } else if (!isEmpty(a)) {
        out.addArc(source, id, output, weight + costOfId[id], state(in.target(a), loopOfId[id]));
      } else if (isReplaced(a)) {
        finalWeight = Math.min(finalWeight, copyArcs(source, in.target(a), output, weight));
      } else {
        out.addArc(source, EPSILON, output, weight, state(in.target(a), NO_LOOP));
      }
    }
    return finalWeight;
  }

  private boolean isEmpty(int arc) {
    return in.input(arc) == EPSILON || Disambiguation.isSymbol(in.input(arc));
  }

  private boolean isCopied(int q) {
    return degree(q) <= MAX_COPIES || entries[q] != MIXED;
  }

  private boolean isReplaced(int emptyArc) {
    int target = in.target(emptyArc);
    return isCopied(target) && (in.output(emptyArc) == EPSILON || !refusesWord[target]);
  }

  /** Also settles {@link #refusesWord}. The depth is that of a chain of back-off arcs. */
  private int degree(int q) {
    if (degrees[q] == 0) {
      refusesWord[q] = in.isFinal(q);
      for (int a = in.firstArc(q); a < in.endArc(q); a++) {
        if (Disambiguation.isPort(in.input(a))) {
          refusesWord[q] |= in.output(a) != EPSILON;
          continue;
        }
        boolean replaced = isEmpty(a) && isReplaced(a);
        degrees[q] += replaced ? degrees[in.target(a)] : 1;
        refusesWord[q] |= in.output(a) != EPSILON || (replaced && refusesWord[in.target(a)]);
      }
    }
    return degrees[q];
  }

  private int state(int q, int loop) {
    int id = states.intern(q, loop);
    out.ensureStates(id + 1);
    return id;
  }
}
