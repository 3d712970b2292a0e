package org.querent.spark.internal;

import java.io.Serializable;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.querent.io.QuerentException;

/**
 * A hidden folder beside an output. Each attempt of a task writes under a name of its own there,
 * and returns that name. Spark gives the driver one result for each task, so what a killed,
 * repeated or speculative attempt wrote never reaches the output.
 */
public final class Staging implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1L;

  private final Storage storage;
  private final Path target;
  private final Path folder;

  /** Refuses a target that exists or cannot be written, before any work is done. */
  public Staging(Storage storage, String output) {
    this.storage = storage;
    target = storage.resolve(output);
    if (storage.exists(target)) {
      throw new QuerentException(
          Storage.name(target), "the output exists; remove it, or choose another name");
    }
    folder = new Path(target.getParent(), ".querent-" + UUID.randomUUID() + ".partial");
    storage.makeFolder(folder);
    storage.deleteOnExit(folder);
  }

  /** A name for the running attempt of a task. */
  public Path attempt() {
    return new Path(folder, "attempt-" + TaskContext.get().taskAttemptId());
  }

  /** A name under which the driver can put the output together. */
  public Path assembly() {
    return new Path(folder, "output");
  }

  /** Makes a file or folder in here the output. */
  public void publish(Path finished) {
    storage.rename(finished, target);
  }

  @Override
  public void close() {
    storage.delete(folder);
  }
}
