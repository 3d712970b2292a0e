package org.querent.lm.internal.build;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.querent.io.QuerentException;
import org.querent.lm.internal.NgramSource;

/** Checks the n-grams of a source, keeps the unigrams, and counts the values of the rest. */
final class Intake implements NgramSource.Visitor {
  /** NaN for a word without a unigram. */
  final float[] unigramProbabilities;

  final float[] unigramBackoffs;

  /** The number of longer n-grams that start with each word. */
  final long[] subtreeSizes;

  /** By level, as in the blocks. */
  final ValueHistogram[] probabilities;

  final ValueHistogram[] backoffs;
  final Tally tally;

  private final String name;
  private final int order;
  private final long[] received;

  Intake(String name, int order, int words, int quantizeBits) {
    this.name = name;
    this.order = order;
    unigramProbabilities = new float[words];
    Arrays.fill(unigramProbabilities, Float.NaN);
    unigramBackoffs = new float[words];
    subtreeSizes = new long[words];
    probabilities = new ValueHistogram[order - 1];
    backoffs = new ValueHistogram[order - 1];
    Arrays.setAll(probabilities, level -> new ValueHistogram(quantizeBits));
    Arrays.setAll(backoffs, level -> new ValueHistogram(quantizeBits));
    tally = new Tally(order);
    received = new long[order];
  }

  /** How many n-grams of each length came, repeats included. */
  List<Long> received() {
    return Arrays.stream(received).boxed().toList();
  }

  @Override
  public void visit(int[] words, int length, float probability, float backoff) {
    for (int i = 0; i < length; i++) {
      Objects.checkIndex(words[i], subtreeSizes.length);
    }
    received[length - 1]++;
    if (!(probability < Float.POSITIVE_INFINITY && backoff < Float.POSITIVE_INFINITY)) {
      throw new QuerentException(
          name, length + "-gram " + received[length - 1], "a value is not a number");
    }
    if (length < order && backoff != 0) {
      backoffs[length - 1].add(backoff);
    }
    int first = words[0];
    if (length > 1) {
      probabilities[length - 2].add(probability);
      subtreeSizes[first]++;
      return;
    }
    if (Float.isNaN(unigramProbabilities[first])) {
      tally.counts[0]++;
    } else {
      tally.repeat(new int[] {first});
    }
    unigramProbabilities[first] = probability;
    unigramBackoffs[first] = backoff;
  }
}
