package org.querent.lm.internal.mix;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.table.NgramTable;

/** A weighted sum of models. Its state is the states of its parts, one after another. */
public final class MixedModel implements LanguageModel {
  private final JointVocabulary vocabulary;
  private final Part[] parts;
  private final double[] weights;
  private final int slots;
  private final ThreadLocal<LmState[]> scratch;

  /** Takes a weight for each model. They are scaled to sum to one. */
  public MixedModel(List<? extends LanguageModel> models, double[] weights) {
    double sum = Arrays.stream(weights).sum();
    if (weights.length != models.size()
        || Arrays.stream(weights).anyMatch(weight -> weight < 0)
        || !(sum > 0 && Double.isFinite(sum))) {
      throw new IllegalArgumentException(
          "a mixture needs a weight for each model, none below 0 and some above");
    }
    this.weights = Arrays.stream(weights).map(weight -> weight / sum).toArray();
    vocabulary = Part.vocabularyOf(models);
    parts = Part.of(models, vocabulary).toArray(Part[]::new);
    slots = models.stream().mapToInt(model -> model.newState().size()).sum();
    List<LanguageModel> copy = List.copyOf(models);
    scratch =
        ThreadLocal.withInitial(
            () -> copy.stream().map(LanguageModel::newState).toArray(LmState[]::new));
  }

  /** Whether the two have less than a tenth of the smaller in common, which hints at a mistake. */
  public static boolean shareFewWords(Vocabulary first, Vocabulary second) {
    long shared =
        IntStream.range(0, second.size())
            .map(id -> first.id(second.word(id)))
            .filter(id -> id != first.unknown())
            .count();
    return 10 * shared < Math.min(first.size(), second.size());
  }

  @Override
  public int order() {
    return Arrays.stream(parts).mapToInt(part -> part.model.order()).max().orElseThrow();
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary;
  }

  @Override
  public LmState newState() {
    LmState state = new LmState(slots);
    int offset = 0;
    for (Part part : parts) {
      offset = store(part.model.newState(), state, offset);
    }
    return state;
  }

  @Override
  public void beginSentence(LmState state) {
    LmState[] states = scratch.get();
    int offset = 0;
    for (int i = 0; i < parts.length; i++) {
      parts[i].model.beginSentence(states[i]);
      offset = store(states[i], state, offset);
    }
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    LmState[] states = scratch.get();
    double sum = 0;
    int matched = 1;
    int offset = 0;
    for (int i = 0; i < parts.length; i++) {
      LmState state = states[i];
      for (int slot = 0; slot < state.size(); slot++) {
        state.set(slot, in.get(offset + slot));
      }
      sum += weights[i] * parts[i].advance(state, word);
      matched = weights[i] > 0 ? Math.max(matched, state.matchedLength()) : matched;
      offset = store(state, out, offset);
    }
    out.setMatchedLength(matched);
    // Toolkits write 0 or -99 for <s>, and neither is a probability to mix.
    return word == vocabulary.sentenceStart() ? NgramTable.LOG_ZERO : (float) Math.log10(sum);
  }

  private static int store(LmState part, LmState whole, int offset) {
    for (int slot = 0; slot < part.size(); slot++) {
      whole.set(offset + slot, part.get(slot));
    }
    return offset + part.size();
  }
}
