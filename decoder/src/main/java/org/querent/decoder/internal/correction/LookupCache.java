package org.querent.decoder.internal.correction;

import java.util.Arrays;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;

/**
 * A direct-mapped cache of one model's answers, for one thread. It is keyed by the model's own
 * state, so it serves every history that shares that state, in this utterance and later ones.
 */
final class LookupCache {
  private final LanguageModel model;
  private final LmState state;
  private final int width;
  private final int mask;

  /** Rows of: the word and its score, the state before, the state after. */
  private final long[] rows;

  LookupCache(LanguageModel model, int bits) {
    this.model = model;
    this.state = model.newState();
    this.width = state.size();
    this.mask = (1 << bits) - 1;
    this.rows = new long[(1 + 2 * width) << bits];
    Arrays.fill(rows, -1);
  }

  /** The number of slots in a state. */
  int width() {
    return width;
  }

  /** Writes the state at the start of a sentence to {@code slots[at, at + width)}. */
  void beginSentence(long[] slots, int at) {
    model.beginSentence(state);
    for (int i = 0; i < width; i++) {
      slots[at + i] = state.get(i);
    }
  }

  /** The log10 probability of a word after the state at {@code slots[at]}, which moves on. */
  float advance(long[] slots, int at, int word) {
    int row = (HistoryTable.hash(word, slots, at, width) & mask) * (1 + 2 * width);
    if ((int) rows[row] != word || !HistoryTable.same(slots, at, rows, row + 1, width)) {
      for (int i = 0; i < width; i++) {
        state.set(i, slots[at + i]);
      }
      rows[row] = Correction.pack(model.score(state, word, state), word);
      for (int i = 0; i < width; i++) {
        rows[row + 1 + i] = slots[at + i];
        rows[row + 1 + width + i] = state.get(i);
      }
    }
    for (int i = 0; i < width; i++) {
      slots[at + i] = rows[row + 1 + width + i];
    }
    return Correction.cost(rows[row]);
  }
}
