package org.querent.lm.internal.foreign;

import java.util.List;
import java.util.Map;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LmState;
import org.querent.lm.internal.Listable;
import org.querent.lm.internal.StoredModel;

/**
 * What KenLM's data structures share. Both match a word first and then ever older words of its
 * context.
 *
 * <p>Slot i of a state holds the word that is i places back, plus one, below the back-off weight of
 * the context that begins with it. KenLM stores a weight of minus zero for an n-gram that begins no
 * longer one. Such a context cannot matter, and its slots are 0.
 */
abstract sealed class KenLmModel implements StoredModel, Listable permits KenLmProbing, KenLmTrie {
  private static final int NOT_A_CONTEXT = Float.floatToRawIntBits(-0f);

  final MappedFile file;
  final KenLmHeader header;
  final int slots;

  KenLmModel(MappedFile file, KenLmHeader header) {
    this.file = file;
    this.header = header;
    slots = header.order() - 1;
  }

  @Override
  public final int order() {
    return header.order();
  }

  @Override
  public final LmState newState() {
    return new LmState(slots);
  }

  @Override
  public final void beginSentence(LmState state) {
    for (int slot = 0; slot < slots; slot++) {
      state.set(slot, 0);
    }
    score(state, vocabulary().sentenceStart(), state);
  }

  @Override
  public final boolean hasUnknown() {
    LmState state = newState();
    return score(state, vocabulary().unknown(), state) > UNKNOWN_FLOOR;
  }

  @Override
  public final List<MappedFile> mappings() {
    return List.of(file);
  }

  @Override
  public final List<Long> counts() {
    return header.counts();
  }

  @Override
  public final Map<String, String> details() {
    return Map.of("layout", header.kind().description);
  }

  static long slot(int word, float backoff) {
    return (long) Float.floatToRawIntBits(backoff) << 32 | (word + 1);
  }

  static int word(long slot) {
    return (int) slot - 1;
  }

  /**
   * Ends a query: adds the back-off weights of the contexts that did not match, and trims the new
   * state, whose first {@code matched} slots are written.
   *
   * @param unmatched slot {@code matched - 1} of the old state, which may be overwritten by now
   */
  final float finish(float probability, int matched, long unmatched, LmState in, LmState out) {
    float total = probability + Float.intBitsToFloat((int) (unmatched >>> 32));
    for (int slot = matched; slot < slots; slot++) {
      total += Float.intBitsToFloat((int) (in.get(slot) >>> 32));
      out.set(slot, 0);
    }
    int last = Math.min(matched, slots) - 1;
    for (; last >= 0 && (int) (out.get(last) >>> 32) == NOT_A_CONTEXT; last--) {
      out.set(last, 0);
    }
    out.setMatchedLength(matched);
    return Weights.checkScore(file, total);
  }
}
