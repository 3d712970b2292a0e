package org.querent.lm;

/** An n-gram model: a state and a word in, a score and a state out. Safe to share by threads. */
public interface LanguageModel {
  /** The length of the longest n-gram. */
  int order();

  /** The words, and the ids that {@link #score} takes. */
  Vocabulary vocabulary();

  /** A new state of this model, which holds the empty context. */
  LmState newState();

  /** Sets {@code state} to the context at the start of a sentence. */
  void beginSentence(LmState state);

  /**
   * The log10 probability of {@code word} in the context {@code in}. Nothing is allocated.
   *
   * @param word an id of this model's vocabulary
   * @param out receives the context after the word, and the length of the n-gram that matched; it
   *     may be the same object as {@code in}
   */
  float score(LmState in, int word, LmState out);

  /**
   * Scores the running text {@code words[from, to)} from {@code state}, and leaves that after the
   * last word. A new sentence begins after each {@code </s>}. The results are those of {@link
   * #score}.
   *
   * @param logProbabilities receives each word's log10 probability at the word's index
   * @param matchedLengths receives the length of the n-gram that each word matched, likewise
   */
  default void scoreText(
      LmState state,
      int[] words,
      int from,
      int to,
      float[] logProbabilities,
      int[] matchedLengths) {
    int end = vocabulary().sentenceEnd();
    for (int i = from; i < to; i++) {
      logProbabilities[i] = score(state, words[i], state);
      matchedLengths[i] = state.matchedLength();
      if (words[i] == end) {
        beginSentence(state);
      }
    }
  }
}
