package org.querent.wfst.ops;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/** Orders the arcs of each state by a label; equal ones keep their order. O(E log E). */
public final class ArcSort {
  private ArcSort() {}

  /** Sorts by the input label. */
  public static Fst byInput(Fst fst) {
    return sort(fst, fst::input);
  }

  /** Sorts by the output label. */
  public static Fst byOutput(Fst fst) {
    return sort(fst, fst::output);
  }

  private static Fst sort(Fst fst, IntUnaryOperator label) {
    if (isSorted(fst, label)) {
      return fst;
    }
    FstBuilder out = new FstBuilder().ensureStates(fst.stateCount()).setStart(fst.start());
    long[] keys = new long[0];
    for (int s = 0; s < fst.stateCount(); s++) {
      int first = fst.firstArc(s);
      int count = fst.endArc(s) - first;
      keys = LongArrays.grow(keys, count);
      for (int i = 0; i < count; i++) {
        keys[i] = (long) label.applyAsInt(first + i) << 32 | (first + i);
      }
      Arrays.sort(keys, 0, count);
      for (int i = 0; i < count; i++) {
        int a = (int) keys[i];
        out.addArc(s, fst.input(a), fst.output(a), fst.weight(a), fst.target(a));
      }
      out.setFinal(s, fst.finalWeight(s));
    }
    return out.build();
  }

  private static boolean isSorted(Fst fst, IntUnaryOperator label) {
    for (int s = 0; s < fst.stateCount(); s++) {
      for (int a = fst.firstArc(s) + 1; a < fst.endArc(s); a++) {
        if (label.applyAsInt(a - 1) > label.applyAsInt(a)) {
          return false;
        }
      }
    }
    return true;
  }
}
