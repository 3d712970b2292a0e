package org.querent.io;

/** Hears about long work and about doubtful input. Calls may come from any thread. */
public interface Progress {
  /** Ignores everything. */
  Progress NONE = new Progress() {};

  /** A step begins, and ends the one before. {@code total} is its size, or 0 when unknown. */
  default void begin(String step, long total) {}

  /** The current step has reached {@code done} of its total. */
  default void advance(long done) {}

  /** The current step has ended. */
  default void end() {}

  /** The work goes on, but the user should know this. */
  default void warn(String message) {}
}
