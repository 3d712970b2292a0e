package org.querent.lm.internal;

import java.util.List;

/** The n-grams of a back-off model as a stream: what builders, pruning and export read. */
public interface NgramSource {
  /** Receives one n-gram. */
  @FunctionalInterface
  interface Visitor {
    /**
     * Takes the n-gram {@code words[0, length)}, oldest word first; the array is reused.
     *
     * @param backoff the log10 back-off weight, 0 where there is none
     */
    void visit(int[] words, int length, float logProbability, float backoff);
  }

  /** The length of the longest n-gram. */
  int order();

  /** The words by id. */
  List<String> words();

  /** About how many n-grams there are of each length from 1, or an empty list if unknown. */
  default List<Long> expectedCounts() {
    return List.of();
  }

  /** Visits all unigrams, then all bigrams and so on, in no set order within one length. */
  void forEach(Visitor visitor);
}
