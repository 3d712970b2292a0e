package org.querent.lm.internal.build;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.querent.lm.internal.compact.Keys;

/** Gathers n-grams into buffers, which other threads sort and write as runs. */
final class RunSorter implements AutoCloseable {
  /**
   * Sorting is about as quick as parsing, so more threads than this would only split the memory.
   */
  private static final int MAX_SORTERS = 4;

  private static final int FIRST_LONGS = 1 << 10;
  private static final int SMALL_RUN_LONGS = 1 << 20;
  private static final int MAX_RUN_LONGS = 1 << 27;

  private final FileChannel file;
  private final Keys keys;
  private final int sorters;
  private final Executor executor;
  private final int mostLongs;
  private final Deque<CompletableFuture<Sorted>> pending = new ArrayDeque<>();
  private final List<Run> runs = new ArrayList<>();
  private RecordLayout layout;
  private long[] records = new long[FIRST_LONGS];
  private long[] spare = new long[0];
  private int used;
  private long longsWritten;

  /** A finished run, and the arrays that it no longer needs. */
  private static final class Sorted {
    final Run run;
    final long[] records;
    final long[] spare;

    Sorted(Run run, long[] records, long[] spare) {
      this.run = run;
      this.records = records;
      this.spare = spare;
    }
  }

  RunSorter(FileChannel file, Keys keys, long memory, int threads) {
    this.file = file;
    this.keys = keys;
    sorters = Math.min(threads - 1, MAX_SORTERS);
    executor = sorters == 0 ? Runnable::run : task -> new Thread(task, "querent-sorter").start();
    // Two arrays for each sorter and for the gathering, and one for when an array grows.
    long share = memory / Long.BYTES / (2L * sorters + 3);
    mostLongs = (int) Math.max(FIRST_LONGS, Math.min(MAX_RUN_LONGS, share));
    layout = new RecordLayout(1, keys);
  }

  void add(int[] ngram, int length, float probability, float backoff) {
    if (length != layout.length()) {
      flush();
      layout = new RecordLayout(length, keys);
    }
    if (used + layout.width() > records.length) {
      // Runs grow with the model: a small one takes little memory, and a large one has few runs.
      long wanted = Math.max(SMALL_RUN_LONGS, Long.highestOneBit(longsWritten / 8));
      int capacity = (int) Math.min(mostLongs, wanted);
      if (used + layout.width() <= capacity) {
        records = Arrays.copyOf(records, Math.min(capacity, 4 * records.length));
      } else {
        flush();
      }
    }
    layout.pack(ngram, probability, backoff, records, used);
    used += layout.width();
  }

  /** All runs, in the order in which their n-grams were added. */
  List<Run> finish() {
    flush();
    while (!pending.isEmpty()) {
      collect();
    }
    return runs;
  }

  /** After a failure, no thread may still be writing when the file is removed. */
  @Override
  public void close() {
    pending.forEach(work -> work.handle((sorted, failure) -> true).join());
  }

  private void flush() {
    if (used == 0) {
      return;
    }
    RecordLayout runLayout = layout;
    long[] full = records;
    long[] other = spare.length < full.length ? new long[full.length] : spare;
    int longs = used;
    long offset = longsWritten * Long.BYTES;
    pending.add(
        CompletableFuture.supplyAsync(
            () -> {
              try {
                long[] sorted = runLayout.sort(full, other, longs);
                return new Sorted(new Run(file, offset, runLayout, sorted, longs), full, other);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            },
            executor));
    longsWritten += used;
    used = 0;
    if (pending.size() > sorters || pending.element().isDone()) {
      Sorted oldest = collect();
      records = oldest.records;
      spare = oldest.spare;
    } else {
      records = new long[FIRST_LONGS];
      spare = new long[0];
    }
  }

  private Sorted collect() {
    try {
      Sorted sorted = pending.remove().join();
      runs.add(sorted.run);
      return sorted;
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }
}
