package org.querent.decoder.internal.compile;

import org.querent.acoustic.internal.Transitions;
import org.querent.acoustic.internal.sphinx.ModelDefinition;
import org.querent.acoustic.internal.sphinx.TransitionMatrices;
import org.querent.wfst.Fst;
import org.querent.wfst.internal.SequenceTable;

/**
 * Numbers the HMM transitions that a graph uses, from 1. An id names the phone with its word
 * position too, so that a string of ids has one string of phones, as determinization needs.
 */
final class TransitionIds {
  private static final int PHONE = 0;
  private static final int MATRIX = 1;
  private static final int SENONE = 2;
  private static final int FROM = 3;
  private static final int TO = 4;

  private final TransitionMatrices matrices;
  private final SequenceTable ids = new SequenceTable();

  TransitionIds(TransitionMatrices matrices) {
    this.matrices = matrices;
    ids.intern(0, 0, 0, -1, 0); // Takes the empty label.
  }

  /** The id of a transition, or epsilon if the matrix has no such transition. */
  int id(int phone, int matrix, int senone, int from, int to) {
    return Float.isFinite(matrices.cost(matrix, from, to))
        ? ids.intern(phone, matrix, senone, from, to)
        : Fst.EPSILON;
  }

  /** Numbers every transition that any word could need, as added words cannot bring new labels. */
  void addAll(ModelDefinition model) {
    SequenceTable seen = new SequenceTable();
    for (int hmm = 0; hmm < model.hmmCount(); hmm++) {
      int[] senones = model.senones(hmm);
      for (int from = 0; from < senones.length; from++) {
        int known = seen.size();
        if (seen.intern(model.basePhone(hmm), model.matrix(hmm), senones[from], from) == known) {
          for (int phone : PhoneSet.inAnyPosition(model.basePhone(hmm))) {
            for (int to = from; to <= senones.length; to++) {
              id(phone, model.matrix(hmm), senones[from], from, to);
            }
          }
        }
      }
    }
  }

  /** For each id so far, the self-loop of the HMM state that it leaves, or epsilon for none. */
  int[] selfLoops() {
    int[] loops = new int[ids.size()];
    for (int id = 1; id < loops.length; id++) {
      int from = ids.get(id, FROM);
      loops[id] = id(ids.get(id, PHONE), ids.get(id, MATRIX), ids.get(id, SENONE), from, from);
    }
    return loops;
  }

  /** For each id so far, its cost times {@code scale}. */
  float[] costs(float scale) {
    float[] costs = new float[ids.size()];
    for (int id = 1; id < costs.length; id++) {
      costs[id] = scale * matrices.cost(ids.get(id, MATRIX), ids.get(id, FROM), ids.get(id, TO));
    }
    return costs;
  }

  Transitions toTransitions() {
    int size = ids.size();
    Transitions table =
        new Transitions(new int[size], new int[size], new boolean[size], new boolean[size]);
    for (int id = 1; id < size; id++) {
      table.pdf()[id] = ids.get(id, SENONE);
      table.phone()[id] = ids.get(id, PHONE);
      table.selfLoop()[id] = ids.get(id, TO) == ids.get(id, FROM);
      table.endsPhone()[id] = ids.get(id, TO) == matrices.states();
    }
    return table;
  }
}
