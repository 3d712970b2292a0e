package org.querent.acoustic.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;

/** A value that the first thread to need it makes. If that fails, every use fails alike. */
public final class Lazy<T> {
  private final Supplier<T> maker;
  private @Nullable T value;
  private @Nullable QuerentException failure;

  public Lazy(Supplier<T> maker) {
    this.maker = maker;
  }

  public synchronized T get() {
    if (failure != null) {
      throw failure;
    }
    if (value == null) {
      try {
        value = maker.get();
      } catch (QuerentException e) {
        failure = e;
        throw e;
      }
    }
    return value;
  }
}
