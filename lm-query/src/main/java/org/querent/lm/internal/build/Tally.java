package org.querent.lm.internal.build;

/** What encoding found. */
final class Tally {
  /** The distinct n-grams of each length from 1. */
  final long[] counts;

  /** How often an n-gram came again, and the first that did: a word id, then keys. */
  long repeats;

  int[] firstRepeat = new int[0];

  Tally(int order) {
    counts = new long[order];
  }

  void repeat(int[] ngram) {
    if (repeats++ == 0) {
      firstRepeat = ngram.clone();
    }
  }

  void add(Tally other) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] += other.counts[i];
    }

    if (repeats == 0) {
      firstRepeat = other.firstRepeat;
    }
    repeats += other.repeats;
  }
}
