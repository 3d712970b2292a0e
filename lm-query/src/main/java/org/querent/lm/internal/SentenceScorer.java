package org.querent.lm.internal;

import java.util.List;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/** Scores sentences from {@code <s>} to {@code </s>}, and keeps their perplexity. */
public final class SentenceScorer {
  private final LanguageModel model;
  private final LmState state;
  private long tokens;
  private long unknownTokens;
  private double knownSum;
  private double unknownSum;

  /** The scores of a sentence's words, and last that of its end. */
  public static final class Scores {
    private final float[] logProbabilities;
    private final int[] matchedLengths;
    private float total;

    private Scores(int tokens) {
      logProbabilities = new float[tokens];
      matchedLengths = new int[tokens];
    }

    public int tokens() {
      return matchedLengths.length;
    }

    public float logProbability(int token) {
      return logProbabilities[token];
    }

    public int matchedLength(int token) {
      return matchedLengths[token];
    }

    /** Summed in single precision, so that it is the number that KenLM prints. */
    public float total() {
      return total;
    }
  }

  public SentenceScorer(LanguageModel model) {
    this.model = model;
    this.state = model.newState();
  }

  /** Scores a sentence. Marks that the text already has at its two ends are not counted twice. */
  public Scores score(List<String> words) {
    int from = !words.isEmpty() && words.get(0).equals(SpecialWords.START) ? 1 : 0;
    int to = words.size();
    if (to > from && words.get(to - 1).equals(SpecialWords.END)) {
      to--;
    }
    Vocabulary vocabulary = model.vocabulary();
    Scores scores = new Scores(to - from + 1);
    int[] ids = new int[scores.tokens()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = from + i < to ? vocabulary.id(words.get(from + i)) : vocabulary.sentenceEnd();
    }
    model.beginSentence(state);
    model.scoreText(state, ids, 0, ids.length, scores.logProbabilities, scores.matchedLengths);
    for (int i = 0; i < ids.length; i++) {
      float score = scores.logProbabilities[i];
      scores.total += score;
      if (ids[i] == vocabulary.unknown()) {
        unknownTokens++;
        unknownSum += score;
      } else {
        knownSum += score;
      }
    }
    tokens += scores.tokens();
    return scores;
  }

  /** The words and sentence ends so far. */
  public long tokens() {
    return tokens;
  }

  public long unknownTokens() {
    return unknownTokens;
  }

  /** The perplexity of all tokens so far. */
  public double perplexity() {
    return Math.pow(10, -(knownSum + unknownSum) / (double) tokens);
  }

  /** The perplexity of those that the model knows. */
  public double knownPerplexity() {
    return Math.pow(10, -knownSum / (double) (tokens - unknownTokens));
  }
}
