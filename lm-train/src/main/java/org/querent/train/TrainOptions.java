package org.querent.train;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to train, and with which means. Start from {@link #ofOrder}. The model does not depend on
 * the memory, the threads or the temporary folder.
 *
 * @param order the length of the longest n-gram
 * @param cutoffs by length from 1: an n-gram seen at most so often is dropped. They must not fall,
 *     and the last one holds for all longer n-grams
 * @param vocabulary a file of the words to keep, or null for all
 * @param maxWords keep only so many of the most frequent words, beside the three special ones
 * @param mapToUnknown whether a word that is not kept counts as {@code <unk>}; otherwise the
 *     n-grams that hold it are dropped
 * @param memory the bytes of heap for sorting, beside the vocabulary
 * @param temporaryFolder where to sort, or null for the folder of the output
 */
public record TrainOptions(
    int order,
    Smoothing smoothing,
    List<Long> cutoffs,
    @Nullable Path vocabulary,
    int maxWords,
    boolean mapToUnknown,
    long memory,
    int threads,
    @Nullable Path temporaryFolder) {
  /** The highest order that can be trained. */
  public static final int MAX_ORDER = 64;

  public TrainOptions {
    cutoffs = List.copyOf(cutoffs);
    if (order < 1 || order > MAX_ORDER) {
      throw new IllegalArgumentException("the order must be from 1 to " + MAX_ORDER);
    }
    if (cutoffs.size() > order) {
      throw new IllegalArgumentException("there are more cut-offs than the order, " + order);
    }
    for (int i = 0; i < cutoffs.size(); i++) {
      if (cutoffs.get(i) < (i == 0 ? 0 : cutoffs.get(i - 1))) {
        throw new IllegalArgumentException("cut-offs start from 0 and must not fall");
      }
    }
    if (maxWords < 1 || memory < 1 || threads < 1) {
      throw new IllegalArgumentException("words, memory and threads must be positive");
    }
  }

  /** Kneser-Ney with nothing dropped, on all cores, in half of the heap but at most 1 GiB. */
  public static TrainOptions ofOrder(int order) {
    Runtime runtime = Runtime.getRuntime();
    return new TrainOptions(
        order,
        Smoothing.KNESER_NEY,
        List.of(),
        null,
        Integer.MAX_VALUE,
        false,
        Math.min(1L << 30, runtime.maxMemory() / 2),
        runtime.availableProcessors(),
        null);
  }

  /** The count up to which an n-gram of this length is dropped. */
  public long cutoff(int length) {
    return cutoffs.isEmpty() ? 0 : cutoffs.get(Math.min(length, cutoffs.size()) - 1);
  }

  public TrainOptions withSmoothing(Smoothing value) {
    return new TrainOptions(
        order,
        value,
        cutoffs,
        vocabulary,
        maxWords,
        mapToUnknown,
        memory,
        threads,
        temporaryFolder);
  }

  public TrainOptions withCutoffs(List<Long> value) {
    return new TrainOptions(
        order,
        smoothing,
        value,
        vocabulary,
        maxWords,
        mapToUnknown,
        memory,
        threads,
        temporaryFolder);
  }

  public TrainOptions withVocabulary(@Nullable Path value) {
    return new TrainOptions(
        order, smoothing, cutoffs, value, maxWords, mapToUnknown, memory, threads, temporaryFolder);
  }

  public TrainOptions withMaxWords(int value) {
    return new TrainOptions(
        order,
        smoothing,
        cutoffs,
        vocabulary,
        value,
        mapToUnknown,
        memory,
        threads,
        temporaryFolder);
  }

  public TrainOptions withMapToUnknown(boolean value) {
    return new TrainOptions(
        order, smoothing, cutoffs, vocabulary, maxWords, value, memory, threads, temporaryFolder);
  }

  public TrainOptions withMemory(long value) {
    return new TrainOptions(
        order,
        smoothing,
        cutoffs,
        vocabulary,
        maxWords,
        mapToUnknown,
        value,
        threads,
        temporaryFolder);
  }

  public TrainOptions withThreads(int value) {
    return new TrainOptions(
        order,
        smoothing,
        cutoffs,
        vocabulary,
        maxWords,
        mapToUnknown,
        memory,
        value,
        temporaryFolder);
  }

  public TrainOptions withTemporaryFolder(@Nullable Path value) {
    return new TrainOptions(
        order, smoothing, cutoffs, vocabulary, maxWords, mapToUnknown, memory, threads, value);
  }
}
