package org.querent.train.internal.estimate;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.querent.io.QuerentException;
import org.querent.train.internal.smooth.Smoother;
import org.querent.train.internal.sort.BucketSorter;
import org.querent.train.internal.sort.Buckets;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.Tape;
import org.querent.train.internal.sort.Tasks;
import org.querent.train.internal.sort.Workspace;

/** Sorts a bucket of probabilities, and adds each to the model with its back-off weight. */
final class Join implements Tasks.Worker {
  private final String name;
  private final Buckets probabilities;
  private final Buckets backoffs;
  private final Smoother smoother;
  private final TrainedModel model;
  private final Packing packing;
  private final BucketSorter sorter;
  private final TrainedModel.Writer[] writers;
  private final int[] ngram;

  Join(
      String name,
      Buckets probabilities,
      Buckets backoffs,
      Smoother smoother,
      TrainedModel model,
      Workspace workspace) {
    this.name = name;
    this.probabilities = probabilities;
    this.backoffs = backoffs;
    this.smoother = smoother;
    this.model = model;
    packing = probabilities.packing();
    sorter = new BucketSorter(workspace, packing);
    writers = new TrainedModel.Writer[packing.words() + 1];
    ngram = new int[packing.words()];
  }

  @Override
  public void run(int bucket) {
    for (int length = 2; length < writers.length; length++) {
      writers[length] = model.new Writer(length, bucket);
    }
    Tape.Reader weights = backoffs.tape(bucket).new Reader();
    sorter.sort(probabilities.tape(bucket), (records, longs) -> join(records, longs, weights));
    if (weights.hasNext()) {
      String history =
          IntStream.range(0, unpack(weights.buffer(), weights.position()))
              .mapToObj(i -> model.words().get(ngram[i]))
              .collect(Collectors.joining(" "));
      throw new QuerentException(
          name,
          "the count of '" + history + "' is missing, or less than that of an n-gram it starts");
    }
    for (int length = 2; length < writers.length; length++) {
      writers[length].flush();
    }
  }

  private void join(long[] records, int longs, Tape.Reader weights) {
    for (int at = 0; at < longs; at += packing.width()) {
      int length = unpack(records, at);
      float backoff;
      if (weights.hasNext()
          && packing.sameWords(records, at, weights.buffer(), weights.position())) {
        backoff = TrainedModel.toFloat(packing.value(weights.buffer(), weights.position()));
        weights.skip(packing.width());
      } else {
        backoff = Smoother.log10(smoother.backoffWithoutFollowers(ngram[length - 1]));
      }
      writers[length].add(ngram, TrainedModel.toFloat(packing.value(records, at)), backoff);
    }
  }

  /** Puts a record's words into {@link #ngram}, oldest first, and returns their number. */
  private int unpack(long[] records, int at) {
    int length = 0;
    for (int i = ngram.length - 1; i >= 0; i--) {
      ngram[length] = packing.word(records, at, i);
      length += ngram[length] == Packing.NONE ? 0 : 1;
    }
    return length;
  }
}
