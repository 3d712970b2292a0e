package org.querent.decoder.internal.gfst;

import java.util.Arrays;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;
import org.querent.wfst.SymbolTable;
import org.querent.wfst.ops.ArcSort;

/**
 * A G.fst without the differences between its makers. Back-off arcs read #0 or nothing. The
 * sentence marks are labels, empty labels, or the start and the final weights. A history that can
 * only back off has a state, or has been skipped; here it always is.
 */
final class BackoffFst {
  static final int NO_ARC = -1;

  /** A state and the cost of getting there. */
  record Step(int state, double cost) {}

  private final Fst fst;
  private final SymbolTable symbols;
  private final Object source;
  private final int startMark;
  private final int endMark;
  private final int backoffMark;
  private final int[] backoffArcs;
  private final float[] endCosts;

  BackoffFst(Fst g, SymbolTable symbols, Object source) {
    this.fst = ArcSort.byInput(g);
    this.symbols = symbols;
    this.source = source;
    startMark = symbols.id("<s>");
    endMark = symbols.id("</s>");
    backoffMark = symbols.id("#0");
    backoffArcs = new int[fst.stateCount()];
    endCosts = new float[fst.stateCount()];
    Arrays.fill(backoffArcs, NO_ARC);
    if (fst.start() == Fst.NO_STATE) {
      throw notAModel("it is empty");
    }
    for (int s = 0; s < fst.stateCount(); s++) {
      classifyArcs(s);
    }
  }

  Fst fst() {
    return fst;
  }

  /** The history {@code <s>}, or the one that it backs off to. */
  Step start() {
    int first = fst.firstArc(fst.start());
    boolean marked = fst.endArc(fst.start()) == first + 1 && fst.input(first) == startMark;
    return marked ? follow(first) : skip(fst.start(), 0);
  }

  /** Where an arc leads, past any states that only back off. */
  Step follow(int arc) {
    return skip(fst.target(arc), fst.weight(arc));
  }

  int backoffArc(int state) {
    return backoffArcs[state];
  }

  /** The cost of {@code </s>} without backing off, or infinity. */
  float endCost(int state) {
    return endCosts[state];
  }

  boolean isWord(int arc) {
    int label = fst.input(arc);
    return label != Fst.EPSILON && label != backoffMark && label != startMark && label != endMark;
  }

  /** The arc of a state for a word's label, or {@link #NO_ARC}. */
  int find(int state, int label) {
    int low = fst.firstArc(state);
    int high = fst.endArc(state) - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      if (fst.input(middle) == label) {
        return middle;
      } else if (fst.input(middle) < label) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return NO_ARC;
  }

  String word(int label) {
    String word = symbols.symbol(label);
    if (word == null) {
      throw new QuerentException(
          source, "the word list lacks the label " + label + "; it belongs to another model");
    }
    return word;
  }

  QuerentException notAModel(String cause) {
    return new QuerentException(source, "this FST is not a back-off n-gram model: " + cause);
  }

  private void classifyArcs(int s) {
    endCosts[s] = fst.finalWeight(s);
    for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
      int label = fst.input(a);
      int target = fst.target(a);
      boolean deadEnd = fst.firstArc(target) == fst.endArc(target) && fst.isFinal(target);
      if (isWord(a)) {
        if (label != fst.output(a)) {
          throw notAModel(
              "an arc of state "
                  + s
                  + " reads "
                  + label
                  + " but writes "
                  + fst.output(a)
                  + (fst.output(a) == Fst.EPSILON
                      ? ", and the word list has not that id for #0"
                      : ""));
        }
        if (a > fst.firstArc(s) && label == fst.input(a - 1)) {
          throw notAModel("state " + s + " has two arcs for '" + word(label) + "'");
        }
      } else if (label == endMark || (label == Fst.EPSILON && deadEnd)) {
        endCosts[s] = Math.min(endCosts[s], fst.weight(a) + fst.finalWeight(target));
      } else if (label != startMark) {
        if (backoffArcs[s] != NO_ARC) {
          throw notAModel("state " + s + " has two back-off arcs");
        }
        backoffArcs[s] = a;
      }
    }
  }

  private Step skip(int from, double cost) {
    int state = from;
    double sum = cost;
    for (int steps = 0; onlyBacksOff(state); steps++) {
      if (steps > fst.stateCount()) {
        throw notAModel("its back-off arcs form a cycle");
      }
      sum += fst.weight(backoffArcs[state]);
      state = fst.target(backoffArcs[state]);
    }
    return new Step(state, sum);
  }

  private boolean onlyBacksOff(int state) {
    return backoffArcs[state] != NO_ARC
        && fst.endArc(state) == fst.firstArc(state) + 1
        && !fst.isFinal(state);
  }
}
