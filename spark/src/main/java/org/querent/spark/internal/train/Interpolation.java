package org.querent.spark.internal.train;

import java.util.Iterator;
import org.querent.train.TrainOptions;

/**
 * Walks the sorted rows of {@link Discounting}, one n-gram of the model at a time. Their words are
 * reversed, so an n-gram comes after its suffix, whose probability is then still at hand.
 */
final class Interpolation {
  /** The kinds of rows. An n-gram's back-off weight sorts just before its shares. */
  static final int BACKOFF = 0;

  static final int SHARES = 1;

  /** The n-gram in hand, newest word first. */
  final Rows.Reader ngram = new Rows.Reader();

  private final Statistics statistics;
  private final double[] probabilities = new double[TrainOptions.MAX_ORDER + 1];
  private double backoff = Double.NaN;
  private boolean complete;

  Interpolation(Statistics statistics) {
    this.statistics = statistics;
  }

  /** The row that puts a single word into the model. */
  static byte[] unigram(int word) {
    return new Rows.Writer().words(new int[] {word}, 0, 1).number(SHARES).finish();
  }

  /** For each longer n-gram, the row that tells its history the lower-order probability. */
  static Iterator<byte[]> lowerProbabilities(Iterator<byte[]> sorted, Statistics statistics) {
    Interpolation walk = new Interpolation(statistics);
    return new Pass<>(sorted) {
      @Override
      void accept(byte[] row) {
        if (walk.take(row) && walk.ngram.length > 1) {
          writer.words(walk.ngram.words, 1, walk.ngram.length).number(Discounting.LOWER);
          emit(writer.real(walk.probabilities[walk.ngram.length - 1]));
        }
      }
    };
  }

  /** Reads the next row, and returns whether an n-gram is now in hand. */
  boolean take(byte[] row) {
    backoff = complete ? Double.NaN : backoff;
    complete = ngram.read(row).number() == SHARES;
    probabilities[1] = statistics.unigrams()[ngram.words[0]];
    if (!complete) {
      backoff = ngram.real();
    } else if (ngram.length > 1) {
      probabilities[ngram.length] = ngram.real() + ngram.real() * probabilities[ngram.length - 1];
    }
    return complete;
  }

  double probability() {
    return probabilities[ngram.length];
  }

  /** For an n-gram below the highest order. */
  double backoff() {
    return Double.isNaN(backoff)
        ? statistics.smoother().backoffWithoutFollowers(ngram.words[0])
        : backoff;
  }
}
