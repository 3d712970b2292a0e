package org.querent.train;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to train, and with which means. Immutable; start from {@link #ofOrder}. A value out of range
 * gives an {@link IllegalArgumentException}. The model does not depend on the memory, the threads
 * or the temporary folder.
 */
public final class TrainOptions {
  /** The highest order that can be trained. */
  public static final int MAX_ORDER = 64;

  private final int order;
  private final Values values;

  /** Changed only before the options that hold them are made. */
  private static final class Values {
    Smoothing smoothing = Smoothing.KNESER_NEY;
    List<Long> cutoffs = List.of();
    @Nullable Path vocabulary;
    int maxWords = Integer.MAX_VALUE;
    boolean mapToUnknown;
    long memory = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 2);
    int threads = Runtime.getRuntime().availableProcessors();
    @Nullable Path temporaryFolder;

    Values copy() {
      Values copy = new Values();
      copy.smoothing = smoothing;
      copy.cutoffs = cutoffs;
      copy.vocabulary = vocabulary;
      copy.maxWords = maxWords;
      copy.mapToUnknown = mapToUnknown;
      copy.memory = memory;
      copy.threads = threads;
      copy.temporaryFolder = temporaryFolder;
      return copy;
    }
  }

  private TrainOptions(int order, Values values) {
    this.order = order;
    this.values = values;
  }

  /** Kneser-Ney with nothing dropped, on all cores, in half of the heap but at most 1 GiB. */
  public static TrainOptions ofOrder(int order) {
    if (order < 1 || order > MAX_ORDER) {
      throw new IllegalArgumentException("the order must be from 1 to " + MAX_ORDER);
    }
    return new TrainOptions(order, new Values());
  }

  /** The length of the longest n-gram. */
  public int order() {
    return order;
  }

  /** The count up to which an n-gram of this length is dropped. */
  public long cutoff(int length) {
    List<Long> cutoffs = values.cutoffs;
    return cutoffs.isEmpty() ? 0 : cutoffs.get(Math.min(length, cutoffs.size()) - 1);
  }

  /** How counts become probabilities. */
  public Smoothing smoothing() {
    return values.smoothing;
  }

  /** Sets {@link #smoothing} in a copy. */
  public TrainOptions withSmoothing(Smoothing value) {
    return with(copy -> copy.smoothing = Objects.requireNonNull(value));
  }

  /**
   * By length from 1: an n-gram seen at most so often is dropped. They must not fall, and the last
   * one holds for all longer n-grams.
   */
  public List<Long> cutoffs() {
    return values.cutoffs;
  }

  /** Sets {@link #cutoffs} in a copy. */
  public TrainOptions withCutoffs(List<Long> value) {
    return with(copy -> copy.cutoffs = checked(List.copyOf(value)));
  }

  /** A file of the words to keep, or null for all. */
  public @Nullable Path vocabulary() {
    return values.vocabulary;
  }

  /** Sets {@link #vocabulary} in a copy. */
  public TrainOptions withVocabulary(@Nullable Path value) {
    return with(copy -> copy.vocabulary = value);
  }

  /** Only so many of the most frequent words are kept, beside the three special ones. */
  public int maxWords() {
    return values.maxWords;
  }

  /** Sets {@link #maxWords} in a copy. */
  public TrainOptions withMaxWords(int value) {
    requirePositive(value, "maxWords");
    return with(copy -> copy.maxWords = value);
  }

  /**
   * Whether a word that is not kept counts as {@code <unk>}; otherwise the n-grams that hold it are
   * dropped.
   */
  public boolean mapToUnknown() {
    return values.mapToUnknown;
  }

  /** Sets {@link #mapToUnknown} in a copy. */
  public TrainOptions withMapToUnknown(boolean value) {
    return with(copy -> copy.mapToUnknown = value);
  }

  /** The bytes of heap for sorting, beside the vocabulary. */
  public long memory() {
    return values.memory;
  }

  /** Sets {@link #memory} in a copy. */
  public TrainOptions withMemory(long value) {
    requirePositive(value, "memory");
    return with(copy -> copy.memory = value);
  }

  /** How many threads may work. */
  public int threads() {
    return values.threads;
  }

  /** Sets {@link #threads} in a copy. */
  public TrainOptions withThreads(int value) {
    requirePositive(value, "threads");
    return with(copy -> copy.threads = value);
  }

  /** Where to sort, or null for the folder of the output. */
  public @Nullable Path temporaryFolder() {
    return values.temporaryFolder;
  }

  /** Sets {@link #temporaryFolder} in a copy. */
  public TrainOptions withTemporaryFolder(@Nullable Path value) {
    return with(copy -> copy.temporaryFolder = value);
  }

  private TrainOptions with(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new TrainOptions(order, copy);
  }

  private List<Long> checked(List<Long> cutoffs) {
    if (cutoffs.size() > order) {
      throw new IllegalArgumentException("there are more cut-offs than the order, " + order);
    }
    for (int i = 0; i < cutoffs.size(); i++) {
      if (cutoffs.get(i) < (i == 0 ? 0 : cutoffs.get(i - 1))) {
        throw new IllegalArgumentException("cut-offs start from 0 and must not fall");
      }
    }
    return cutoffs;
  }

  private static void requirePositive(long value, String name) {
    if (value < 1) {
      throw new IllegalArgumentException(name + " must be positive");
    }
  }
}
