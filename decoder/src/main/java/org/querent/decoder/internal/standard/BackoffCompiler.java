package org.querent.decoder.internal.standard;

import static org.querent.decoder.internal.standard.BackoffWfst.ARC;
import static org.querent.decoder.internal.standard.BackoffWfst.STATE;

import java.util.List;
import org.querent.io.QuerentException;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.StoredModel;
import org.querent.lm.internal.table.NgramTable;

/**
 * Turns n-grams into a {@link BackoffWfst}. A history that no n-gram extends and that has no
 * back-off weight gets no state: arcs lead to its suffix, so paths merge as early as they do under
 * the query-based form.
 */
final class BackoffCompiler {
  private static final long MOST_NGRAMS = Integer.MAX_VALUE / STATE - 2;

  private BackoffCompiler() {}

  static BackoffWfst.Tables compile(NgramSource source, String name) {
    checkSize(source.expectedCounts().stream().mapToLong(count -> count).sum(), name);
    NgramTable table = NgramTable.of(new WithSpecialWords(source));
    checkSize(table.size(), name);
    int order = table.order();
    int[] firstStates = new int[order];
    int stateCount = 1;
    for (int length = 1; length < order; length++) {
      firstStates[length] = stateCount;
      for (int index = 0; index < table.size(length); index++) {
        stateCount += isState(table, length, index) ? 1 : 0;
      }
    }
    int[] states = new int[STATE * (stateCount + 1)];
    int[] labels = new int[(int) table.size()];
    int[] arcs = new int[ARC * labels.length];
    // The table sorts n-grams by history and then by word, which is the order of arcs.
    int arc = 0;
    int state = 1;
    int firstShorterArc = 0;
    for (int length = 1; length <= order; length++) {
      int firstLongerArc = arc + table.size(length);
      for (int index = 0; index < table.size(length); index++, arc++) {
        int target =
            length == 1 ? 0 : arcs[ARC * (firstShorterArc + table.suffix(length, index)) + 1];
        if (isState(table, length, index)) {
          states[STATE * state] = firstLongerArc + table.firstChild(length, index);
          states[STATE * state + 1] = Float.floatToRawIntBits(table.backoff(length, index));
          states[STATE * state + 2] = target;
          target = state++;
        }
        labels[arc] = table.word(length, index);
        arcs[ARC * arc] = Float.floatToRawIntBits(table.logProbability(length, index));
        arcs[ARC * arc + 1] = target;
      }
      firstShorterArc = firstLongerArc - table.size(length);
    }
    states[STATE * state] = arc;
    return new BackoffWfst.Tables(table.words(), firstStates, states, labels, arcs);
  }

  private static boolean isState(NgramTable table, int length, int index) {
    return length < table.order()
        && (table.backoff(length, index) != 0
            || table.firstChild(length, index + 1) > table.firstChild(length, index));
  }

  private static void checkSize(long ngrams, String name) {
    if (ngrams > MOST_NGRAMS) {
      throw new QuerentException(
          name, "standard composition holds at most " + MOST_NGRAMS + " n-grams; use query");
    }
  }

  /** Gives a word without a unigram, such as an absent {@code <unk>}, the floor of all models. */
  private record WithSpecialWords(NgramSource source) implements NgramSource {
    @Override
    public int order() {
      return source.order();
    }

    @Override
    public List<String> words() {
      return SpecialWords.complete(source.words());
    }

    @Override
    public void forEach(Visitor visitor) {
      int count = words().size();
      for (int[] word = {0}; word[0] < count; word[0]++) {
        visitor.visit(word, 1, StoredModel.UNKNOWN_FLOOR, 0);
      }
      source.forEach(visitor);
    }
  }
}
