package org.querent.train.internal.smooth;

import java.io.Serializable;

/** What is taken from a count of 1, of 2, and of 3 or more. */
record Discounts(double one, double two, double more) implements Serializable {
  static final Discounts NONE = new Discounts(0, 0, 0);

  /** For counts that give no usable estimate; those of KenLM's {@code --discount_fallback}. */
  static final Discounts FALLBACK = new Discounts(0.5, 1, 1.5);

  /** Equation 26 of Chen and Goodman (1998). With too little text the values are not usable. */
  static Discounts estimate(CountsOfCounts counts, int length) {
    double n1 = (double) counts.get(length, 1);
    double n2 = (double) counts.get(length, 2);
    double n3 = (double) counts.get(length, 3);
    double n4 = (double) counts.get(length, 4);
    double y = n1 / (n1 + 2 * n2);
    return new Discounts(1 - 2 * y * n2 / n1, 2 - 3 * y * n3 / n2, 3 - 4 * y * n4 / n3);
  }

  /** Whether every history frees some mass. False for NaN, which is what a missing count gives. */
  boolean freesMass() {
    return one > 0 && two > 0 && more > 0;
  }

  /** Whether every n-gram keeps some of its count. */
  boolean leavesMass() {
    return one < 1 && two < 2 && more < 3;
  }

  double of(long count) {
    return count > 2 ? more : count == 2 ? two : count == 1 ? one : 0;
  }
}
