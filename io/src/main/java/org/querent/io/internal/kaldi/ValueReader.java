package org.querent.io.internal.kaldi;

import org.querent.io.QuerentException;

/** Reads the values of a table. Several threads may call it at once. */
@FunctionalInterface
public interface ValueReader<T> {
  /**
   * Reads one whole value. The key, the space after it and any binary mark are taken already; a
   * line end after the key is not. Lattices have no mark, so their reader must peek.
   */
  T read(KaldiInput in);

  /** The part of a value that a script names in brackets, such as {@code 0:99}. */
  default T select(T value, String range, String source) {
    throw new QuerentException(source, "the range [" + range + "] applies only to a matrix");
  }
}
