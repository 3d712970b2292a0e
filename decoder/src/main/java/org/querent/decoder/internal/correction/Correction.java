package org.querent.decoder.internal.correction;

/**
 * What a word adds to the cost that a graph or lattice already gives it: {@code (history, word) ->
 * (cost, next history)}. Costs are negated natural logs, words are output labels, and histories are
 * small numbers that are equal when all continuations cost the same. An instance belongs to one
 * thread.
 */
public interface Correction {
  /** Leaves every cost as it is, and has one history. */
  Correction NONE =
      new Correction() {
        @Override
        public int start() {
          return 0;
        }

        @Override
        public long step(int history, int word) {
          return pack(0, 0);
        }

        @Override
        public float finalCost(int history) {
          return 0;
        }
      };

  /** Begins an utterance and gives its first history. Earlier histories become invalid. */
  int start();

  /**
   * Makes each later {@link #start} go on after these words, for the pieces of a long recording.
   * The graph starts a new sentence, and the large LM gives the next word the mean of its
   * probabilities after these words and at the start of a sentence. Likewise the end may be a mere
   * pause. A wrapper passes this on.
   */
  default void follow(int[] words) {}

  /** The cost and next history for a word above 0; unpack with {@link #cost} and {@link #next}. */
  long step(int history, int word);

  /** How far a boost can lower one word's cost, beyond what LMs do. A wrapper passes it on. */
  default float reach() {
    return 0;
  }

  /**
   * Takes several steps at once, so that their cache misses can overlap. Each of {@code steps[0,
   * count)} holds a {@link #query}, and is replaced with its answer.
   */
  default void stepAll(long[] steps, int count) {
    for (int i = 0; i < count; i++) {
      steps[i] = step((int) (steps[i] >>> 32), (int) steps[i]);
    }
  }

  /** The cost of ending the sentence. */
  float finalCost(int history);

  /**
   * Says that only {@code histories[0, count)} are still in use, so that memory need not grow with
   * the utterance. They may be renumbered in place.
   *
   * @return whether they were
   */
  default boolean retain(int[] histories, int count) {
    return false;
  }

  static long query(int history, int word) {
    return ((long) history << 32) | word;
  }

  static long pack(float cost, int next) {
    return ((long) Float.floatToRawIntBits(cost) << 32) | (next & 0xffffffffL);
  }

  static float cost(long step) {
    return Float.intBitsToFloat((int) (step >>> 32));
  }

  static int next(long step) {
    return (int) step;
  }
}
