package org.querent.train.internal.sort;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.querent.io.Progress;
import org.querent.io.internal.OrderedPool;

/** Runs numbered tasks on threads that each keep their own large buffers from task to task. */
public record Tasks(int threads, Progress progress) {
  /** What one thread does. */
  public interface Worker {
    void run(int task);

    /** Called after the thread's last task. */
    default void finish() {}
  }

  /** Starts the tasks in their order, as one step of the progress. */
  public void run(String step, int tasks, Supplier<Worker> workers) {
    progress.begin(step, tasks);
    AtomicInteger next = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    OrderedPool.run(
        IntStream.range(0, Math.min(threads, tasks)).iterator(),
        threads,
        thread -> {
          try {
            Worker worker = workers.get();
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
              worker.run(task);
              progress.advance(done.incrementAndGet());
            }
            worker.finish();
            return thread;
          } finally {
            // After a failure, the other threads start nothing more.
            next.set(tasks);
          }
        },
        thread -> {});
  }
}
