package org.querent.spark.internal.train;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;

/** One pass over a partition, which makes its rows only as Spark asks for them. */
abstract class Pass<T> implements Iterator<byte[]> {
  final Rows.Writer writer = new Rows.Writer();
  private final Queue<byte[]> ready = new ArrayDeque<>();
  private final Iterator<T> input;
  private boolean ended;

  Pass(Iterator<T> input) {
    this.input = input;
  }

  abstract void accept(T item);

  /** Called after the last item. */
  void end() {}

  /** Hands on the row that is in the writer. */
  final void emit(Rows.Writer row) {
    ready.add(row.finish());
  }

  @Override
  public final boolean hasNext() {
    while (ready.isEmpty() && !ended) {
      if (input.hasNext()) {
        accept(input.next());
      } else {
        ended = true;
        end();
      }
    }
    return !ready.isEmpty();
  }

  @Override
  public final byte[] next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }
}
