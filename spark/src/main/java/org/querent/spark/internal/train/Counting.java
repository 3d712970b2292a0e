package org.querent.spark.internal.train;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.querent.train.internal.smooth.Smoother;
import org.querent.train.internal.text.RankedWords;
import org.querent.train.internal.text.Sentences;

/**
 * From the sorted {@link #occurrences} to a row for each n-gram of two words or more: its history,
 * newest word first, then whether it is kept, its last word and its count. All occurrences of an
 * n-gram lie together, grouped by the word before it, so one pass counts every length.
 */
final class Counting extends Pass<byte[]> {
  /** The kinds of rows. */
  static final int KEPT = 0;

  static final int DROPPED = 1;

  private final Limits limits;
  private final Rows.Reader reader = new Rows.Reader();
  private final int[] open;
  private final long[] raw;
  private final long[] predecessors;
  private int length;

  Counting(Iterator<byte[]> sorted, Limits limits) {
    super(sorted);
    this.limits = limits;
    open = new int[limits.order()];
    raw = new long[limits.order() + 1];
    predecessors = new long[raw.length];
  }

  /** For each word and sentence end of the text, the longest n-gram that ends there, reversed. */
  static Iterator<byte[]> occurrences(Iterator<String> lines, Map<String, Integer> ids, int order) {
    return new Pass<>(lines) {
      @Override
      void accept(String line) {
        for (List<String> sentence : Sentences.of(line)) {
          int[] reversed = new int[sentence.size() + 2];
          reversed[0] = RankedWords.END;
          for (int i = 0; i < sentence.size(); i++) {
            reversed[sentence.size() - i] =
                Objects.requireNonNull(ids.get(sentence.get(i)), "the text changed while in use");
          }
          reversed[reversed.length - 1] = RankedWords.START;
          for (int from = 0; from < reversed.length - 1; from++) {
            emit(writer.words(reversed, from, Math.min(from + order, reversed.length)));
          }
        }
      }
    };
  }

  @Override
  void accept(byte[] row) {
    closeAbove(reader.read(row).shared(open, length));
    length = reader.length;
    System.arraycopy(reader.words, 0, open, 0, length);
    raw[length]++;
  }

  @Override
  void end() {
    closeAbove(0);
  }

  private void closeAbove(int shared) {
    for (; length > Math.max(shared, 1); length--) {
      writer
          .words(open, 1, length)
          .number(limits.keeps(open, length, raw[length]) ? KEPT : DROPPED);
      writer.number(open[0]);
      emit(writer.number(Smoother.count(limits.smoothing(), raw[length], predecessors[length])));
      raw[length - 1] += raw[length];
      predecessors[length - 1]++;
      raw[length] = 0;
      predecessors[length] = 0;
    }
  }
}
