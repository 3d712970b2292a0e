package org.querent.lm;

import java.util.Arrays;

/**
 * The context of a query: a few {@code long} slots that only the model that made it understands.
 * Equal states give equal scores to every continuation, so a search may merge their paths. A state
 * is mutable, and belongs to one thread.
 */
public final class LmState {
  private final long[] slots;
  private int matchedLength;

  /** For implementations of {@link LanguageModel}; callers use its {@code newState}. */
  public LmState(int size) {
    slots = new long[size];
  }

  /** The number of slots, which is the same for all states of one model. */
  public int size() {
    return slots.length;
  }

  /** Reads a slot, for a model or for a caller that stores states in its own tables. */
  public long get(int slot) {
    return slots[slot];
  }

  /** Writes a slot. */
  public void set(int slot, long value) {
    slots[slot] = value;
  }

  /** The length of the n-gram that the last query matched. It is no part of equality. */
  public int matchedLength() {
    return matchedLength;
  }

  /** For implementations of {@link LanguageModel}. */
  public void setMatchedLength(int length) {
    matchedLength = length;
  }

  /** Makes this state equal to another of the same model. */
  public void copyFrom(LmState other) {
    System.arraycopy(other.slots, 0, slots, 0, slots.length);
    matchedLength = other.matchedLength;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof LmState state && Arrays.equals(slots, state.slots);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(slots);
  }
}
