package org.querent.decoder.internal.results;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.querent.acoustic.internal.Transitions;
import org.querent.decoder.internal.lattice.LatticePath;

/** What aligners share: cutting the labels into phones, and paths that end within a word. */
abstract class PhoneAligner implements WordAligner {
  private final Transitions transitions;

  PhoneAligner(Transitions transitions) {
    this.transitions = transitions;
  }

  /**
   * Adds to {@code spans} the first phone and one past the last of as many words as fit, in order.
   *
   * @return whether the words account for all phones
   */
  abstract boolean match(int[] phones, int[] words, IntArrayList spans);

  @Override
  public final boolean readsLabels() {
    return true;
  }

  @Override
  public final Spans align(LatticePath path) {
    int[] labels = path.labels();
    int count = path.words().length;
    for (int label : labels) {
      if (label <= 0 || label >= transitions.size()) {
        Spans guess = LABEL_POSITIONS.align(path);
        return new Spans(guess.starts(), guess.ends(), label != 0);
      }
    }
    IntArrayList bounds = phoneBounds(labels);
    int[] phones = new int[bounds.size() - 1];
    for (int i = 0; i < phones.length; i++) {
      phones[i] = transitions.phone()[labels[bounds.getInt(i)]];
    }
    IntArrayList spans = new IntArrayList();
    boolean whole = match(phones, path.words(), spans);
    int matched = spans.size() / 2;
    int[] starts = new int[count];
    int[] ends = new int[count];
    if (path.reachedFinal() ? !whole || matched < count : matched < count - 2) {
      Spans guess = LABEL_POSITIONS.align(path);
      return new Spans(guess.starts(), guess.ends(), labels.length > 0);
    }
    for (int i = 0; i < matched; i++) {
      starts[i] = bounds.getInt(spans.getInt(2 * i));
      ends[i] = bounds.getInt(spans.getInt(2 * i + 1));
    }
    // A partial path can hold words whose phones were still to come. They share what is left.
    for (int i = matched; i < count; i++) {
      starts[i] = i == 0 ? 0 : ends[i - 1];
      ends[i] = starts[i] + (labels.length - starts[i]) / (count - i);
    }
    return new Spans(starts, ends, false);
  }

  /** The first frame of each phone, then the number of frames. */
  private IntArrayList phoneBounds(int[] labels) {
    boolean reordered = isReordered(labels);
    IntArrayList bounds = new IntArrayList();
    boolean ended = true;
    for (int frame = 0; frame < labels.length; frame++) {
      int label = labels[frame];
      if (ended && !(reordered && transitions.selfLoop()[label])) {
        bounds.add(frame);
        ended = false;
      }
      ended |= transitions.endsPhone()[label];
    }
    bounds.add(labels.length);
    return bounds;
  }

  /** In a reordered graph a state's self-loops follow its way out, so none can begin a phone. */
  private boolean isReordered(int[] labels) {
    int[] phone = transitions.phone();
    for (int frame = 0; frame < labels.length; frame++) {
      if (transitions.selfLoop()[labels[frame]]
          && (frame == 0 || phone[labels[frame]] != phone[labels[frame - 1]])) {
        return false;
      }
    }
    return true;
  }
}
