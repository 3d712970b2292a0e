package org.querent.lm.internal.build;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * The n-grams of one length within a range of first words, merged from all runs in sorted order.
 */
final class Merge {
  /** The value of {@link #shared} after the last n-gram. */
  static final int EXHAUSTED = -1;

  final int[] words;
  float probability;
  float backoff;

  /** How many leading words this n-gram has in common with the one before. */
  int shared;

  private final RecordLayout layout;
  private final Run.Cursor[] cursors;

  /** A binary heap of cursors by their n-gram, then by age, so that repeats keep their order. */
  private final int[] heap;

  /** The first long of each cursor's n-gram, offset so that it compares with a sign. */
  private final long[] keys;

  private int size;

  /** Starts at the first n-gram. */
  Merge(RecordLayout layout, List<Run> runs, int fromWord, int toWord, ByteBuffer transfer) {
    this.layout = layout;
    cursors =
        runs.stream()
            .filter(run -> run.layout().length() == layout.length())
            .map(run -> run.new Cursor(fromWord, toWord, transfer))
            .toArray(Run.Cursor[]::new);
    heap = new int[cursors.length];
    keys = new long[cursors.length];
    for (int i = 0; i < cursors.length; i++) {
      if (step(i)) {
        heap[size++] = i;
      }
    }
    for (int i = size / 2 - 1; i >= 0; i--) {
      sink(i);
    }
    words = new int[layout.length()];
    Arrays.fill(words, Integer.MAX_VALUE);
    advance();
  }

  void advance() {
    if (size == 0) {
      shared = EXHAUSTED;
      return;
    }
    Run.Cursor least = cursors[heap[0]];
    shared = layout.unpack(least.records, least.at, words);
    probability = layout.probability(least.records, least.at);
    backoff = layout.backoff(least.records, least.at);
    if (!step(heap[0])) {
      heap[0] = heap[--size];
    }
    sink(0);
  }

  private boolean step(int index) {
    Run.Cursor cursor = cursors[index];
    if (!cursor.advance()) {
      return false;
    }
    keys[index] = cursor.records[cursor.at] + Long.MIN_VALUE;
    return true;
  }

  private void sink(int start) {
    int item = heap[start];
    int at = start;
    for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && before(heap[child + 1], heap[child])) {
        child++;
      }
      if (!before(heap[child], item)) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = item;
  }

  private boolean before(int first, int second) {
    if (keys[first] != keys[second]) {
      return keys[first] < keys[second];
    }
    Run.Cursor a = cursors[first];
    Run.Cursor b = cursors[second];
    int order = layout.compare(a.records, a.at, b.records, b.at);
    return order < 0 || (order == 0 && first < second);
  }
}
