package org.querent.decoder.internal.compile;

import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.internal.PairTable;

/**
 * C composed with LG, without building C: turns phones into the HMMs of their triphones, across
 * words too. A phone's HMM is known only with the next phone, so it goes on that one's arc. Words
 * and LM costs thereby come a phone early. The edges of the utterance count as silence.
 *
 * <p>Triphones reach across the slot as well. The graph speaks the phone before an added word, and
 * hands over with that phone and the word's first as the key. The added word hands back with its
 * last phone still owed, which is the key together with its left context.
 */
final class ContextExpansion {
  private static final int NO_PHONE = 0;
  private static final int END = -1;
  private static final int OVERLAY_START = -2;

  /** In place of a state of LG: about to leave by the slot, with a context for the owed phone. */
  private static final int LEAVING = -3;

  /**
   * What look-ahead takes an added word to cost, so that a path to the slot does not outshine the
   * graph's own words. It is given back at the slot.
   */
  private static final float SLOT_COST = 12;

  private final Fst lg;
  private final PhoneSet phones;
  private final HmmFst hmms;
  private final int silence;
  private final int[] contexts;
  private final FstBuilder out = new FstBuilder();

  /** A state of LG, and the phone whose HMM is still owed together with its left context. */
  private final PairTable states = new PairTable();

  private final int end;
  private final int start;
  private final boolean isOverlay;
  private boolean hasWaysIn;

  private ContextExpansion(Fst lg, PhoneSet phones, HmmFst hmms, boolean isOverlay) {
    this.lg = lg;
    this.phones = phones;
    this.hmms = hmms;
    this.isOverlay = isOverlay;
    this.silence = phones.context(phones.silence());
    this.contexts = phones.contexts();
    this.end = state(END, silence, NO_PHONE);
    this.start = state(isOverlay ? OVERLAY_START : lg.start(), silence, NO_PHONE);
    out.setFinal(end, 0).setStart(start);
  }

  /** CLG, whose inputs are labels of {@code hmms}. */
  static Fst expand(Fst lg, PhoneSet phones, HmmFst hmms) {
    return new ContextExpansion(lg, phones, hmms, false).run();
  }

  /** As {@link #expand}, for a tree of single words that is to be joined to a graph's slot. */
  static Fst expandOverlay(Fst tree, PhoneSet phones, HmmFst hmms) {
    return new ContextExpansion(tree, phones, hmms, true).run();
  }

  private Fst run() {
    for (int s = start; s < states.size(); s++) {
      int q = states.first(s);
      int left = states.second(s) / phones.size();
      int owed = states.second(s) % phones.size();
      if (q == OVERLAY_START) {
        enterOverlay();
      } else if (q == LEAVING) {
        leave(s, -SLOT_COST);
      } else {
        addArcs(s, q, left, owed);
      }
    }
    return out.build();
  }

  private void addArcs(int s, int q, int left, int owed) {
    for (int a = lg.firstArc(q); a < lg.endArc(q); a++) {
      int input = lg.input(a);
      if (input == Disambiguation.SLOT) {
        addSlot(s, q, left, owed);
      } else if (Disambiguation.isSymbol(input)) {
        out.addArc(
            s, hmms.pass(input), lg.output(a), lg.weight(a), state(lg.target(a), left, owed));
      } else {
        int target = state(lg.target(a), phones.isFiller(input) ? silence : context(owed), input);
        out.addArc(s, label(left, owed, phones.context(input)), lg.output(a), lg.weight(a), target);
      }
    }
    if (lg.isFinal(q) && isOverlay) {
      leave(s, lg.finalWeight(q));
    } else if (lg.isFinal(q)) {
      out.addArc(s, label(left, owed, silence), Fst.EPSILON, lg.finalWeight(q), end);
    }
  }

  private void addSlot(int s, int q, int left, int owed) {
    for (int first : contexts) {
      int target = state(LEAVING, context(owed), first);
      out.addArc(s, label(left, owed, first), Fst.EPSILON, SLOT_COST, target);
    }
    if (!hasWaysIn) {
      hasWaysIn = true;
      for (int last : phones.endings()) {
        for (int before : contexts) {
          int label = hmms.pass(Disambiguation.wayIn(key(before, last)));
          out.addArc(start, label, Fst.EPSILON, 0, state(q, before, last));
        }
      }
    }
  }

  private void enterOverlay() {
    for (int a = lg.firstArc(lg.start()); a < lg.endArc(lg.start()); a++) {
      for (int before : contexts) {
        int label = hmms.pass(Disambiguation.wayIn(key(before, phones.context(lg.input(a)))));
        out.addArc(
            start, label, lg.output(a), lg.weight(a), state(lg.target(a), before, lg.input(a)));
      }
    }
  }

  private void leave(int s, float cost) {
    out.addArc(s, hmms.pass(Disambiguation.wayOut(states.second(s))), Fst.EPSILON, cost, end);
  }

  private int context(int owed) {
    return owed == NO_PHONE ? silence : phones.context(owed);
  }

  private int label(int left, int phone, int right) {
    return phone == NO_PHONE
        ? hmms.pass(Disambiguation.NO_HMM)
        : hmms.label(phone, phones.hmm(left, phone, right));
  }

  private int key(int left, int owed) {
    return left * phones.size() + owed;
  }

  private int state(int q, int left, int owed) {
    int id = states.intern(q, key(left, owed));
    out.ensureStates(id + 1);
    return id;
  }
}
