package org.querent.io.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;

/** Maps a stream of inputs on several threads, in input order and in bounded memory. */
public final class OrderedPool {
  /** Results wait for a slow input before them; this many for each thread keep the rest busy. */
  private static final int RESULTS_PER_THREAD = 16;

  private OrderedPool() {}

  /**
   * Reads {@code inputs} and calls {@code sink} on the calling thread. If reading fails, the
   * results so far are still delivered. An exception from {@code work} ends the whole run, so work
   * that may fail for one input returns its error as a result.
   */
  public static <I, R> void run(
      Iterator<I> inputs, int threads, Function<I, R> work, Consumer<R> sink) {
    if (threads == 1) {
      while (inputs.hasNext()) {
        sink.accept(work.apply(inputs.next()));
      }
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads, OrderedPool::daemon);
    // Inputs can be large, so only one more than the threads can work on is held.
    Semaphore held = new Semaphore(threads + 1);
    Deque<Future<R>> pending = new ArrayDeque<>();
    try {
      while (true) {
        while (!pending.isEmpty()
            && (pending.element().isDone() || pending.size() >= RESULTS_PER_THREAD * threads)) {
          sink.accept(await(pending.remove()));
        }
        held.acquireUninterruptibly();
        I input;
        try {
          if (!inputs.hasNext()) {
            break;
          }
          input = inputs.next();
        } catch (RuntimeException e) {
          pending.forEach(result -> sink.accept(await(result)));
          throw e;
        }
        pending.add(
            pool.submit(
                () -> {
                  try {
                    return work.apply(input);
                  } finally {
                    held.release();
                  }
                }));
      }
      pending.forEach(result -> sink.accept(await(result)));
    } finally {
      pool.shutdownNow();
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "querent-worker");
    thread.setDaemon(true);
    return thread;
  }

  private static <R> R await(Future<R> result) {
    try {
      return result.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e);
    }
  }
}
