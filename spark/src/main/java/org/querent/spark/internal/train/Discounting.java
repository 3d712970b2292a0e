package org.querent.spark.internal.train;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Iterator;
import org.querent.train.TrainOptions;
import org.querent.train.internal.smooth.Followers;
import org.querent.train.internal.smooth.Smoother;

/**
 * From the rows of {@link Counting}, sorted by history, to those that {@link Interpolation} reads.
 * An n-gram's probability is its own share plus a weight times that after a shorter history, so
 * these two numbers are all that it takes along.
 */
final class Discounting extends Pass<byte[]> {
  /** A kind of input beside Counting's: the lower-order probability of one kept follower. */
  static final int LOWER = 2;

  private final Smoother smoother;
  private final Rows.Reader reader = new Rows.Reader();
  private final Followers followers = new Followers();
  private final IntArrayList words = new IntArrayList();
  private final LongArrayList counts = new LongArrayList();
  private final int[] history = new int[TrainOptions.MAX_ORDER];
  private int length;
  private double lowerSum;

  Discounting(Iterator<byte[]> sorted, Smoother smoother) {
    super(sorted);
    this.smoother = smoother;
  }

  @Override
  void accept(byte[] row) {
    if (reader.read(row).length != length || reader.shared(history, length) < length) {
      end();
      length = reader.length;
      System.arraycopy(reader.words, 0, history, 0, length);
    }
    long kind = reader.number();
    if (kind == LOWER) {
      lowerSum += reader.real();
      return;
    }
    int word = (int) reader.number();
    long count = reader.number();
    if (kind == Counting.KEPT) {
      followers.keep(count);
      words.add(word);
      counts.add(count);
    } else {
      followers.drop(count);
    }
  }

  @Override
  void end() {
    if (!words.isEmpty()) {
      double backoff = smoother.backoff(length + 1, followers, lowerSum);
      emit(writer.words(history, 0, length).number(Interpolation.BACKOFF).real(backoff));
      double weight = smoother.probability(length + 1, 0, followers, 1);
      int[] ngram = new int[length + 1];
      System.arraycopy(history, 0, ngram, 1, length);
      for (int i = 0; i < words.size(); i++) {
        ngram[0] = words.getInt(i);
        double own = smoother.probability(ngram.length, counts.getLong(i), followers, 0);
        writer.words(ngram, 0, ngram.length).number(Interpolation.SHARES);
        emit(writer.real(own).real(weight));
      }
    }
    followers.clear();
    words.clear();
    counts.clear();
    lowerSum = 0;
  }
}
