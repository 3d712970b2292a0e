package org.querent.train.internal.adapt;

/**
 * How to adapt.
 *
 * @param length the length of the n-grams to improve, from 2
 * @param minCount a line of the counts with less than this adds no n-gram to the model
 */
public record AdaptOptions(Method method, int length, long minCount, int threads) {
  public AdaptOptions {
    if (length < 2 || minCount < 1 || threads < 1) {
      throw new IllegalArgumentException("an option of adaptation is out of range");
    }
  }
}
