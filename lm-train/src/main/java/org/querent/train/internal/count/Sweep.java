package org.querent.train.internal.count;

import static org.querent.train.internal.sort.Packing.NONE;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.querent.train.Smoothing;
import org.querent.train.TrainOptions;
import org.querent.train.internal.smooth.CountsOfCounts;
import org.querent.train.internal.smooth.Smoother;
import org.querent.train.internal.sort.BucketSorter;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.Tape;
import org.querent.train.internal.text.RankedWords;

/** One thread's pass over sorted keys, which counts the n-grams and applies the cut-offs. */
final class Sweep {
  final CountsOfCounts countsOfCounts;

  private final Packing packing;
  private final boolean hasCounts;
  private final Smoothing smoothing;
  private final int order;
  private final int keptWords;
  private final long[] cutoffs;

  /** By length. The empty history stays open, and gathers the predecessors of single words. */
  private final OpenHistory[] path;

  private final HistoryTree.Writer[] writers;
  private int depth;

  /** The length of the longest open history whose words are all kept. */
  private int keptDepth;

  Sweep(Packing packing, boolean hasCounts, RankedWords words, TrainOptions options) {
    this.packing = packing;
    this.hasCounts = hasCounts;
    smoothing = options.smoothing();
    order = options.order();
    keptWords = words.kept().size();
    cutoffs = IntStream.rangeClosed(1, order).mapToLong(options::cutoff).toArray();
    countsOfCounts = new CountsOfCounts(order);
    path = new OpenHistory[order];
    Arrays.setAll(path, length -> new OpenHistory(words.size()));
    writers = new HistoryTree.Writer[order];
  }

  /**
   * The count to smooth. What the longer n-grams do not account for, as in counts with a threshold,
   * had at least one more word in front.
   */
  static long count(Smoothing smoothing, long given, long extended, long predecessors) {
    long atLeast = predecessors > 0 && given > extended ? predecessors + 1 : predecessors;
    return Smoother.count(smoothing, Math.max(given, extended), atLeast);
  }

  /** The followers of the empty history in this thread's buckets. */
  OpenHistory root() {
    return path[0];
  }

  void run(Tape bucket, BucketSorter sorter, HistoryTree tree) {
    for (int length = 1; length < order; length++) {
      writers[length] = tree.new Writer(length);
    }
    sorter.sort(bucket, this::accept);
    closeDownTo(0);
    for (int length = 1; length < order; length++) {
      writers[length].flush();
    }
  }

  private void accept(long[] keys, int length) {
    int width = packing.width();
    for (int at = 0; at < length; ) {
      int first = at;
      long count = 0;
      do {
        count += hasCounts ? packing.value(keys, at) : 1;
        at += width;
      } while (at < length && packing.sameWords(keys, first, keys, at));
      add(keys, first, count);
    }
  }

  private void add(long[] keys, int at, long count) {
    int shared = 0;
    while (shared < depth && packing.word(keys, at, shared) == path[shared + 1].word) {
      shared++;
    }
    closeDownTo(shared);
    while (depth < order - 1) {
      int word = packing.word(keys, at, depth);
      if (word == NONE) {
        break;
      }
      keptDepth += keptDepth == depth && word < keptWords ? 1 : 0;
      path[++depth].open(word);
    }
    OpenHistory history = path[depth];
    int follower = packing.word(keys, at, order - 1);
    if (follower == NONE) {
      history.occurrences += count;
    } else {
      int place = history.place(follower);
      history.given[place] += count;
    }
  }

  private void closeDownTo(int length) {
    for (; depth > length; depth--) {
      close(path[depth], path[depth - 1]);
    }
    keptDepth = Math.min(keptDepth, depth);
  }

  private void close(OpenHistory history, OpenHistory parent) {
    HistoryTree.Writer out = writers[depth];
    long cutoff = depth <= keptDepth ? cutoffs[depth] : Long.MAX_VALUE;
    long rawSum = 0;
    long sum = 0;
    long dropped = 0;
    for (int i = 0; i < history.size; i++) {
      int word = history.words[i];
      long raw = Math.max(history.given[i], history.extended[i]);
      long count = count(smoothing, raw, history.extended[i], history.predecessors[i]);
      countsOfCounts.add(depth + 1, count, 1);
      rawSum += raw;
      sum += count;
      if (raw > cutoff && word < keptWords) {
        out.follower(word, count);
      } else {
        dropped += count;
      }
      int place = parent.place(word);
      parent.extended[place] += raw;
      parent.predecessors[place]++;
    }
    if (dropped < sum) {
      // A count file may lack rare followers. Their mass backs off, on the scale of the others.
      long unlisted = history.occurrences - rawSum;
      if (unlisted > 0) {
        dropped += (long) Math.ceil((double) unlisted * (double) sum / (double) rawSum);
      }
      out.history(history.word, history.children, dropped);
      parent.children++;
    }
  }
}
