package org.querent.lm.internal.foreign;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.foreign.TrieLevel.Pointer;
import org.querent.lm.internal.foreign.TrieLevel.Weight;

/**
 * Reads the {@code .lm.bin} files of CMU Sphinx. Logarithms are to the base 1.0001.
 *
 * <pre>
 * magic, order (8 bits), a count for each length (32 bits)
 * above order 1: the kind of quantization (32 bits), then 65536 floats for the probabilities of
 *     each length from 2, each followed by 65536 for the back-off weights, except the last
 * unigrams and one more: probability, back-off weight, first child (32 bits each)
 * a {@link TrieLevel} for each further length: word, back-off bin, probability bin, first child
 * the size of the word list (32 bits), and the words
 * </pre>
 */
public final class SphinxTrie implements Format {
  private static final String MAGIC = "Trie Language Model";

  private static final int BIN_BITS = 16;
  private static final long BINS_BYTES = (long) Float.BYTES << BIN_BITS;
  private static final int QUANTIZED_TO_16_BITS = 1;

  @Override
  public String name() {
    return "Sphinx binary trie";
  }

  @Override
  public boolean matches(byte[] head) {
    return Inputs.startsWith(head, MAGIC);
  }

  @Override
  public NgramSource ngrams(Path file, LoadOptions options, Progress progress) {
    return open(file);
  }

  /** Maps the file and checks its layout; the n-grams are read when they are visited. */
  public static NgramSource open(Path path) {
    MappedFile file = MappedFile.open(path);
    Layout layout = new Layout(file);
    if (!layout.takeText(MAGIC.length(), "the header").equals(MAGIC)) {
      throw new QuerentException(path, "this is not a Sphinx binary language model");
    }
    int order = (int) layout.inRange(layout.takeByte("the header"), 1, 255, "the order");
    long[] counts = new long[order];
    for (int i = 0; i < order; i++) {
      counts[i] = layout.inRange(layout.takeInt("the header"), 0, Integer.MAX_VALUE - 1, "a count");
    }
    long bins = 0;
    if (order > 1) {
      int kind = layout.takeInt("the header");
      if (kind != QUANTIZED_TO_16_BITS) {
        throw new QuerentException(
            path,
            "byte " + (layout.position() - Integer.BYTES),
            "Sphinx quantization of kind " + kind + " is unknown; use the model's ARPA file");
      }
      bins = layout.take((2L * order - 3) * BINS_BYTES, "the quantization tables");
    }
    List<TrieLevel> levels = new ArrayList<>();
    levels.add(TrieLevel.unigrams(layout, counts[0], counts[0] + 1, Integer.SIZE));
    int wordBits = TrieLevel.bitsFor(counts[0]);
    for (int i = 1; i < order; i++, bins += 2 * BINS_BYTES) {
      boolean last = i == order - 1;
      levels.add(
          TrieLevel.packed(
              layout,
              counts[i],
              wordBits,
              new Weight(last ? 0 : BIN_BITS, BIN_BITS, bins),
              last ? Weight.NONE : new Weight(0, BIN_BITS, bins + BINS_BYTES),
              last
                  ? Pointer.NONE
                  : new Pointer(2 * BIN_BITS, TrieLevel.bitsFor(counts[i + 1]), 0, 0)));
    }
    long start = layout.take(layout.takeInt("the words"), "the words");
    List<String> words = new WordList(file, start, layout.position(), (int) counts[0]);
    return new TrieNgrams(file, levels, List.copyOf(words), Math.log10(1.0001));
  }
}
