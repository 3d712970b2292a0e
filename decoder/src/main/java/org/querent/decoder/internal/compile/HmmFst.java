package org.querent.decoder.internal.compile;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.querent.acoustic.internal.sphinx.ModelDefinition;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.internal.PairTable;
import org.querent.wfst.internal.SequenceTable;

/**
 * H without self-loops or costs: transition ids in, and out a label for each HMM of a phone. It
 * grows as labels are asked for. HMMs that end in the same senones share those states, which keeps
 * the composition with CLG small.
 */
final class HmmFst {
  private static final int BETWEEN_PHONES = 0;

  private final ModelDefinition model;
  private final TransitionIds transitions;
  private final FstBuilder h = new FstBuilder();
  private final PairTable labels = new PairTable();

  /** The states within HMMs, from 1: the phone, the matrix and the senones that are left. */
  private final SequenceTable tails = new SequenceTable();

  HmmFst(ModelDefinition model, TransitionIds transitions) {
    this.model = model;
    this.transitions = transitions;
    h.setStart(h.addState()).setFinal(BETWEEN_PHONES, 0);
  }

  /** The label for {@code phone} spoken by the model's {@code hmm}. */
  int label(int phone, int hmm) {
    int known = labels.size();
    int label = 1 + labels.intern(phone, hmm);
    if (labels.size() > known) {
      addArcs(BETWEEN_PHONES, label, phone, hmm, 0);
    }
    return label;
  }

  /** The label for a disambiguation symbol, which H reads as it is. */
  int pass(int symbol) {
    int known = labels.size();
    int label = 1 + labels.intern(symbol, 0);
    if (labels.size() > known) {
      h.addArc(BETWEEN_PHONES, symbol, label, 0, BETWEEN_PHONES);
    }
    return label;
  }

  Fst build() {
    return h.build();
  }

  private void addArcs(int source, int output, int phone, int hmm, int from) {
    int[] senones = model.senones(hmm);
    for (int to = from + 1; to <= senones.length; to++) {
      int id = transitions.id(phone, model.matrix(hmm), senones[from], from, to);
      if (id != Fst.EPSILON) {
        int target = to == senones.length ? BETWEEN_PHONES : tail(phone, hmm, senones, to);
        h.addArc(source, id, output, 0, target);
      }
    }
  }

  private int tail(int phone, int hmm, int[] senones, int from) {
    IntArrayList key = IntArrayList.of(phone, model.matrix(hmm));
    key.addElements(key.size(), senones, from, senones.length - from);
    int state = 1 + tails.intern(key);
    if (state == h.stateCount()) {
      addArcs(h.addState(), Fst.EPSILON, phone, hmm, from);
    }
    return state;
  }
}
