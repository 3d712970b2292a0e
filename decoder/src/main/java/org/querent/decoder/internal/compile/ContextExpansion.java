package org.querent.decoder.internal.compile;

import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.internal.PairTable;

/**
 * C composed with LG, without building C: turns phones into the HMMs of their triphones, across
 * words too. A phone's HMM is known only with the next phone, so it goes on that one's arc. Words
 * and LM costs thereby come a phone early. The edges of the utterance count as silence.
 */
final class ContextExpansion {
  private static final int NO_PHONE = 0;

  private final Fst lg;
  private final PhoneSet phones;
  private final HmmFst hmms;
  private final int silence;
  private final FstBuilder out = new FstBuilder();

  /** A state of LG, and the phone whose HMM is still owed together with its left context. */
  private final PairTable states = new PairTable();

  private ContextExpansion(Fst lg, PhoneSet phones, HmmFst hmms) {
    this.lg = lg;
    this.phones = phones;
    this.hmms = hmms;
    this.silence = phones.context(phones.silence());
  }

  /** CLG, whose inputs are labels of {@code hmms}. */
  static Fst expand(Fst lg, PhoneSet phones, HmmFst hmms) {
    return new ContextExpansion(lg, phones, hmms).run();
  }

  private Fst run() {
    int end = state(Fst.NO_STATE, silence, NO_PHONE);
    out.setFinal(end, 0).setStart(state(lg.start(), silence, NO_PHONE));
    for (int s = end + 1; s < states.size(); s++) {
      int q = states.first(s);
      int left = states.second(s) / phones.size();
      int owed = states.second(s) % phones.size();
      for (int a = lg.firstArc(q); a < lg.endArc(q); a++) {
        int input = lg.input(a);
        int target;
        if (Disambiguation.isSymbol(input)) {
          target = state(lg.target(a), left, owed);
          input = hmms.pass(input);
        } else {
          boolean afterSilence = owed == NO_PHONE || phones.isFiller(input);
          target = state(lg.target(a), afterSilence ? silence : phones.context(owed), input);
          input = label(left, owed, phones.context(input));
        }
        out.addArc(s, input, lg.output(a), lg.weight(a), target);
      }
      if (lg.isFinal(q)) {
        out.addArc(s, label(left, owed, silence), Fst.EPSILON, lg.finalWeight(q), end);
      }
    }
    return out.build();
  }

  private int label(int left, int phone, int right) {
    return phone == NO_PHONE
        ? hmms.pass(Disambiguation.NO_HMM)
        : hmms.label(phone, phones.hmm(left, phone, right));
  }

  private int state(int q, int left, int owed) {
    int id = states.intern(q, left * phones.size() + owed);
    out.ensureStates(id + 1);
    return id;
  }
}
