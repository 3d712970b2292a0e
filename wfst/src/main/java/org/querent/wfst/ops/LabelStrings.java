package org.querent.wfst.ops;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.querent.wfst.Fst;
import org.querent.wfst.internal.SequenceTable;

/**
 * Strings of labels as ints that are equal just when the strings are. Nearly all are short: 0 is
 * the empty string, a label stands for itself, and only longer ones are looked up.
 */
final class LabelStrings {
  static final int EMPTY = Fst.EPSILON;

  private final SequenceTable table = new SequenceTable();
  private final IntArrayList scratch = new IntArrayList();

  int length(int string) {
    return string < 0 ? table.length(~string) : Integer.signum(string);
  }

  int label(int string, int index) {
    return string < 0 ? table.get(~string, index) : string;
  }

  int append(int string, int label) {
    if (label == Fst.EPSILON || string == EMPTY) {
      return string | label;
    }
    load(string, 0, length(string));
    scratch.add(label);
    return ~table.intern(scratch);
  }

  int commonPrefix(int a, int b) {
    if (a == b) {
      return a;
    }
    int limit = Math.min(length(a), length(b));
    int shared = 0;
    while (shared < limit && label(a, shared) == label(b, shared)) {
      shared++;
    }
    return slice(a, 0, shared);
  }

  int withoutPrefix(int string, int prefix) {
    return prefix == EMPTY ? string : slice(string, length(prefix), length(string));
  }

  String describe(int string) {
    load(string, 0, length(string));
    return scratch.toString();
  }

  private int slice(int string, int from, int to) {
    if (to - from < 2) {
      return to == from ? EMPTY : label(string, from);
    }
    load(string, from, to);
    return ~table.intern(scratch);
  }

  private void load(int string, int from, int to) {
    scratch.clear();
    for (int i = from; i < to; i++) {
      scratch.add(label(string, i));
    }
  }
}
