package org.querent.lm.internal.mix;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable;

/**
 * Turns a mixture into one back-off model, as SRILM's {@code -mix-lm} does. Each n-gram of any part
 * gets its exact probability in the mixture. The others are approximated, because a sum of back-off
 * models is not one itself; the back-off weights make each history sum to one.
 */
public final class Merger {
  private Merger() {}

  /** Takes the n-grams of the mixture's parts, and holds them all in memory. */
  public static NgramTable merge(LanguageModel mixture, List<NgramSource> parts) {
    NgramTable union =
        NgramTable.of(new Union(mixture.vocabulary(), parts.stream().map(NgramTable::of).toList()));
    float[][] probabilities = new float[union.order() + 1][];
    Arrays.setAll(probabilities, length -> new float[union.size(length)]);
    LmState[] states = new LmState[union.order() + 1];
    Arrays.setAll(states, length -> mixture.newState());
    scoreChildren(mixture, union, 0, 0, states, probabilities);
    return union.withProbabilities(probabilities);
  }

  private static void scoreChildren(
      LanguageModel mixture,
      NgramTable union,
      int length,
      int history,
      LmState[] states,
      float[][] probabilities) {
    int end = union.firstChild(length, history + 1);
    for (int i = union.firstChild(length, history); i < end; i++) {
      int word = union.word(length + 1, i);
      float score = mixture.score(states[length], word, states[length + 1]);
      probabilities[length + 1][i] = Math.max(NgramTable.LOG_ZERO, Math.min(score, 0));
      if (length + 1 < union.order()) {
        scoreChildren(mixture, union, length + 1, i, states, probabilities);
      }
    }
  }

  /** The n-grams of all parts under the joint ids, with repeats, and with weights of no meaning. */
  private record Union(Vocabulary vocabulary, List<NgramTable> parts) implements NgramSource {
    @Override
    public int order() {
      return parts.stream().mapToInt(NgramTable::order).max().orElseThrow();
    }

    @Override
    public List<String> words() {
      return IntStream.range(0, vocabulary.size()).mapToObj(vocabulary::word).toList();
    }

    @Override
    public void forEach(Visitor visitor) {
      int[] joint = new int[order()];
      for (int length = 1; length <= order(); length++) {
        for (NgramTable part : parts) {
          if (length <= part.order()) {
            int[] ids = part.words().stream().mapToInt(vocabulary::id).toArray();
            IntStream all = IntStream.range(0, part.size(length));
            part.forEach(
                length,
                length == 1 ? all.filter(part::isListed) : all,
                (ngram, size, probability, backoff) -> {
                  for (int i = 0; i < size; i++) {
                    joint[i] = ids[ngram[i]];
                  }
                  visitor.visit(joint, size, 0, 0);
                });
          }
        }
      }
    }
  }
}
