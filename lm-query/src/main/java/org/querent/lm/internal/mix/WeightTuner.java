package org.querent.lm.internal.mix;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;

/**
 * Finds the weights under which a mixture gives a text its least perplexity, by expectation
 * maximization. The likelihood is concave in the weights, so the result is the best there is.
 */
public final class WeightTuner {
  private static final int MAX_STEPS = 2000;
  private static final double TOLERANCE = 1e-7;

  /** Less than this is the floor of a model without {@code <unk>}, and tells nothing. */
  private static final double IMPOSSIBLE = 1e-90;

  private final JointVocabulary vocabulary;
  private final List<Part> parts;
  private final LmState[] states;

  /** For each token, its probability under each part. */
  private final DoubleArrayList probabilities = new DoubleArrayList();

  private long words;
  private long unknown;

  public WeightTuner(List<? extends LanguageModel> models) {
    vocabulary = Part.vocabularyOf(models);
    parts = Part.of(models, vocabulary);
    states = models.stream().map(LanguageModel::newState).toArray(LmState[]::new);
  }

  /** Adds a sentence of the text. It may have its own {@code <s>} and {@code </s>}. */
  public void add(List<String> sentence) {
    for (int i = 0; i < states.length; i++) {
      parts.get(i).model.beginSentence(states[i]);
    }
    for (String word : sentence) {
      int id = vocabulary.id(word);
      if (id != vocabulary.sentenceStart() && id != vocabulary.sentenceEnd()) {
        words++;
        unknown += id == vocabulary.unknown() ? 1 : 0;
        addToken(id);
      }
    }
    addToken(vocabulary.sentenceEnd());
  }

  private void addToken(int word) {
    double sum = 0;
    for (int i = 0; i < states.length; i++) {
      double probability = parts.get(i).advance(states[i], word);
      probabilities.add(probability);
      sum += probability;
    }
    if (sum < IMPOSSIBLE) {
      probabilities.size(probabilities.size() - states.length);
    }
  }

  /** How many words the text has, without the ends of sentences. */
  public long words() {
    return words;
  }

  /** How many words of the text no model knows. */
  public long unknown() {
    return unknown;
  }

  /** The best weights. Some word of the text must be known. */
  public double[] tune() {
    double[] weights = new double[states.length];
    Arrays.fill(weights, 1.0 / weights.length);
    double tokens = (double) probabilities.size() / weights.length;
    double change = 1;
    for (int step = 0; tokens > 0 && step < MAX_STEPS && change > TOLERANCE; step++) {
      double[] credit = new double[weights.length];
      for (int token = 0; token < probabilities.size(); token += weights.length) {
        double scale = 1 / mix(weights, token);
        for (int i = 0; i < weights.length; i++) {
          credit[i] += weights[i] * probabilities.getDouble(token + i) * scale;
        }
      }
      change = 0;
      for (int i = 0; i < weights.length; i++) {
        change = Math.max(change, Math.abs(credit[i] / tokens - weights[i]));
        weights[i] = credit[i] / tokens;
      }
    }
    return weights;
  }

  /** The perplexity of the text under {@code weights}. */
  public double perplexity(double[] weights) {
    return Math.exp(
        -IntStream.range(0, probabilities.size() / weights.length)
            .mapToDouble(token -> Math.log(mix(weights, token * weights.length)))
            .average()
            .orElse(Double.NEGATIVE_INFINITY));
  }

  private double mix(double[] weights, int token) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * probabilities.getDouble(token + i);
    }
    return sum;
  }
}
