package org.querent.train.internal.count;

import java.util.Arrays;

/** The followers that the sweep has found so far for its current history of one length. */
final class OpenHistory {
  /** The oldest word of the history. */
  int word;

  /** How often a count file says that the history occurs, or 0. */
  long occurrences;

  /** The histories with one more word that have kept followers. */
  int children;

  int size;
  int[] words = new int[1];

  /** The count that the input gives for the n-gram itself. */
  long[] given = new long[1];

  /** The sum of the raw counts of the n-grams that add a word in front, and their number. */
  long[] extended = new long[1];

  int[] predecessors = new int[1];

  /** By word, the place in the arrays above. An entry is valid only if that place holds it. */
  private final int[] places;

  OpenHistory(int vocabularySize) {
    places = new int[vocabularySize];
  }

  void open(int oldestWord) {
    word = oldestWord;
    occurrences = 0;
    children = 0;
    size = 0;
  }

  /** The place of a follower, which is added if it is new. */
  int place(int follower) {
    int place = places[follower];
    if (place < size && words[place] == follower) {
      return place;
    }
    if (size == words.length) {
      grow();
    }
    places[follower] = size;
    words[size] = follower;
    given[size] = 0;
    extended[size] = 0;
    predecessors[size] = 0;
    return size++;
  }

  private void grow() {
    int capacity = (int) Math.min(2L * size, places.length);
    words = Arrays.copyOf(words, capacity);
    given = Arrays.copyOf(given, capacity);
    extended = Arrays.copyOf(extended, capacity);
    predecessors = Arrays.copyOf(predecessors, capacity);
  }
}
