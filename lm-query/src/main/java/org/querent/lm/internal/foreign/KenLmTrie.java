package org.querent.lm.internal.foreign;

import java.util.List;
import java.util.Objects;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.foreign.TrieLevel.Pointer;
import org.querent.lm.internal.foreign.TrieLevel.Weight;

/**
 * KenLM's trie, in its four kinds.
 *
 * <pre>
 * if quantized: version, bits of a probability, bits of a back-off weight (a byte each, padded to
 *     8), then for each length from 2 the floats of the probability bins and, except for the last,
 *     of the back-off bins
 * unigrams and two more: probability, back-off weight, first child (64 bits)
 * for each further length:
 *     if array-compressed and not the last: version, most bits to take out of a pointer (a byte
 *         each), and 8 bytes after the next multiple of 8 the table of {@link Pointer}
 *     a {@link TrieLevel}: word; probability (31 bits) and back-off weight (32 bits), or back-off
 *         bin and probability bin; first child
 * </pre>
 */
final class KenLmTrie extends KenLmModel {
  private static final int MAX_BIN_BITS = 25;

  private final KenLmVocabulary vocabulary;
  private final TrieLevel[] levels;

  KenLmTrie(Layout layout, KenLmHeader header) {
    super(layout.file(), header);
    KenLmVocabulary.Index index = KenLmVocabulary.Index.sorted(layout, header);
    Weight[][] weights = weights(layout, header);
    levels = new TrieLevel[header.order()];
    levels[0] = TrieLevel.unigrams(layout, header.count(1), header.count(1) + 2, Long.SIZE);
    int wordBits = TrieLevel.bitsFor(header.count(1));
    for (int length = 2; length <= header.order(); length++) {
      Weight probability = weights[length][0];
      Weight backoff = weights[length][1];
      Pointer pointer =
          length == header.order()
              ? Pointer.NONE
              : pointer(layout, header, length, probability.bits() + backoff.bits());
      levels[length - 1] =
          TrieLevel.packed(layout, header.count(length), wordBits, probability, backoff, pointer);
    }
    vocabulary = new KenLmVocabulary(layout, header, index);
  }

  /** By length, the probability and the back-off weight. */
  private static Weight[][] weights(Layout layout, KenLmHeader header) {
    boolean quantized = header.kind().isQuantized();
    int probabilityBits = 31;
    int backoffBits = 32;
    if (quantized) {
      KenLmHeader.checkVersion(layout, layout.takeByte("the bins"), 2, "quantization");
      probabilityBits =
          (int) layout.inRange(layout.takeByte("the bins"), 1, MAX_BIN_BITS, "a width");
      backoffBits = (int) layout.inRange(layout.takeByte("the bins"), 1, MAX_BIN_BITS, "a width");
      layout.take(5, "the bins");
    }
    Weight[][] weights = new Weight[header.order() + 1][2];
    for (int length = 2; length <= header.order(); length++) {
      boolean last = length == header.order();
      weights[length][0] =
          quantized
              ? binned(layout, last ? 0 : backoffBits, probabilityBits)
              : new Weight(0, probabilityBits, 0);
      if (last) {
        weights[length][1] = Weight.NONE;
      } else {
        weights[length][1] =
            quantized
                ? binned(layout, 0, backoffBits)
                : new Weight(probabilityBits, backoffBits, 0);
      }
    }
    return weights;
  }

  private static Weight binned(Layout layout, int shift, int bits) {
    return new Weight(shift, bits, layout.take((long) Float.BYTES << bits, "the bins"));
  }

  private static Pointer pointer(Layout layout, KenLmHeader header, int length, int shift) {
    long children = header.count(length + 1);
    int bits = TrieLevel.bitsFor(children);
    if (!header.kind().isArrayCompressed()) {
      return new Pointer(shift, bits, 0, 0);
    }
    long table = ((layout.position() + 7) & -8) + Long.BYTES;
    KenLmHeader.checkVersion(layout, layout.takeByte("the n-grams"), 0, "array compression");
    int fewest = Math.max(0, bits - layout.takeByte("the n-grams"));
    // The split is not stored. It is the one of least size, and the widest among equals.
    int best = bits;
    long records = header.count(length) + 1;
    for (int low = bits - 1; low >= fewest; low--) {
      if ((children >> low) * Long.SIZE + records * low
          < (children >> best) * Long.SIZE + records * best) {
        best = low;
      }
    }
    long tableSize = (children >> best) + 1;
    // The section has 7 spare bytes for alignment, and 2 of its bytes are read already.
    layout.take((tableSize + 1) * Long.BYTES + 7 - 2, "the n-grams");
    return new Pointer(shift, best, table, tableSize);
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary;
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    TrieLevel level = levels[0];
    long index = Objects.checkIndex(word, vocabulary.size());
    long context = in.get(0);
    out.set(0, slot(word, level.backoff(index)));
    int matched = 1;
    while (context != 0) {
      int older = word(context);
      TrieLevel next = levels[matched];
      long child = level.child(index, next, older, vocabulary.size());
      if (child < 0) {
        break;
      }
      level = next;
      index = child;
      context = 0;
      if (matched < slots) {
        context = in.get(matched);
        out.set(matched, slot(older, level.backoff(index)));
      }
      matched++;
    }
    return finish(level.probability(index), matched, context, in, out);
  }

  @Override
  public NgramSource ngrams() {
    return new TrieNgrams(file, List.of(levels), vocabulary.words(), 1);
  }
}
