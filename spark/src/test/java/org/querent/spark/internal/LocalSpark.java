package org.querent.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.TaskContext;
import org.querent.cli.internal.Call;
import org.querent.cli.internal.Console;

/** One Spark for all tests, which tries a task twice and knows the file system {@code flaky:}. */
public final class LocalSpark {
  /** The names of the files that were opened on {@code flaky:}. */
  static final Collection<String> OPENED = new ConcurrentLinkedQueue<>();

  /** The tasks that {@code flaky:} made fail. */
  static final Set<String> FAILED = ConcurrentHashMap.newKeySet();

  /** The name of a file that {@code flaky:} does not open for a task's first attempt. */
  static final String SHAKY = "shaky.ark";

  private static final Cluster CLUSTER = new Cluster();

  static {
    System.setProperty("spark.master", "local[2,2]");
    System.setProperty("spark.driver.host", "127.0.0.1");
    System.setProperty("spark.driver.bindAddress", "127.0.0.1");
    System.setProperty("spark.ui.enabled", "false");
    System.setProperty("spark.hadoop.fs.flaky.impl", Flaky.class.getName());
  }

  private LocalSpark() {}

  /** The local disk as a remote one, where a task's first attempt fails after its first file. */
  public static final class Flaky extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("flaky:///");
    }

    @Override
    public FSDataInputStream open(Path file, int buffer) throws IOException {
      OPENED.add(file.getName());
      if (file.getName().equals(SHAKY) && TaskContext.get().attemptNumber() == 0) {
        throw new IOException("the connection is lost");
      }
      return super.open(file, buffer);
    }

    /** The superclass's own status cannot give its owner under another scheme. */
    @Override
    public FileStatus getFileStatus(Path file) throws IOException {
      FileStatus status = super.getFileStatus(file);
      return new FileStatus(status.getLen(), status.isDirectory(), 1, 1, 0, status.getPath());
    }

    @Override
    public FSDataOutputStream create(
        Path file, boolean replace, int buffer, short copies, long block, Progressable progress)
        throws IOException {
      TaskContext task = TaskContext.get();
      if (task.attemptNumber() == 0 && Set.of("lattices", "2-grams").contains(file.getName())) {
        FAILED.add(task.stageId() + "." + task.partitionId());
        throw new IOException("the connection is lost");
      }
      return super.create(file, replace, buffer, copies, block, progress);
    }
  }

  /** Runs {@code querent spark} with the text of each argument. */
  static Call spark(Object... args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int status = SparkCommands.run(words, CLUSTER, new Console(out, err, false));
    return new Call(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** The words of a line, and then more. */
  static Object[] call(String line, Object... more) {
    return Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray();
  }
}
