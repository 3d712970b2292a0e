package org.querent.spark.internal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.LineReader;

/** Hadoop's file systems, for the driver and for tasks. Every failure names its file. */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Broadcast<SerializableConfiguration> configuration;

  @FunctionalInterface
  private interface Action<T> {
    T on(FileSystem system) throws IOException;
  }

  Storage(JavaSparkContext spark) {
    configuration = spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration()));
  }

  /** What a user's name means on the driver, in a form that means the same on every executor. */
  public Path resolve(String name) {
    Path path = parse(name);
    return with(path, system -> system.makeQualified(path));
  }

  /** A name as a path, which may be relative. */
  public static Path parse(String name) {
    if (name.equals("-")) {
      throw new QuerentException(name, "standard input and output do not reach the executors");
    }
    try {
      // A colon in a plain name would be taken for the end of a scheme.
      return new Path(name.matches("(?s)[^:]*|/.*|[^/:]+:/.*") ? name : "./" + name);
    } catch (IllegalArgumentException e) {
      throw new QuerentException(name, "not a valid path: " + e.getMessage());
    }
  }

  /** Whether every machine is expected to have the file under its own name. */
  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** What to call a path in a message; for a local file, its name on the machine. */
  public static String name(Path path) {
    return isLocal(path) ? path.toUri().getPath() : path.toString();
  }

  public boolean exists(Path path) {
    return with(path, system -> system.exists(path));
  }

  public FileStatus status(Path path) {
    return with(path, system -> system.getFileStatus(path));
  }

  /** The status of a path, unless there is no such file. */
  public Optional<FileStatus> find(Path path) {
    return exists(path) ? Optional.of(status(path)) : Optional.empty();
  }

  /** The file or folder of this name, or else those that it matches as a pattern. */
  public List<FileStatus> match(String name) {
    Path path = resolve(name);
    FileStatus[] found = exists(path) ? null : with(path, system -> system.globStatus(path));
    return found == null || found.length == 0 ? List.of(status(path)) : sorted(found);
  }

  /** The entries of a folder by name, but for hidden ones and markers such as _SUCCESS. */
  public List<FileStatus> list(Path folder) {
    return sorted(with(folder, system -> system.listStatus(folder))).stream()
        .filter(entry -> !entry.getPath().getName().matches("(?s)\\..*|_SUCCESS|_temporary"))
        .toList();
  }

  /** The file itself, or the files at any depth in a folder. */
  public List<FileStatus> files(FileStatus top) {
    if (!top.isDirectory()) {
      return List.of(top);
    }
    List<FileStatus> files = new ArrayList<>();
    list(top.getPath()).forEach(entry -> files.addAll(files(entry)));
    return files;
  }

  public FSDataInputStream open(Path file) {
    return with(file, system -> system.open(file));
  }

  /** Text in any compression and encoding. */
  public LineReader lines(Path file) {
    String name = name(file);
    return with(file, system -> new LineReader(Inputs.decompress(system.open(file), name), name));
  }

  /** A new file, and the folders above it. */
  public OutputStream create(Path file) {
    return with(file, system -> system.create(file, true));
  }

  public void upload(java.nio.file.Path from, Path to) {
    try (OutputStream out = create(to)) {
      Files.copy(from, out);
    } catch (IOException e) {
      throw IoErrors.of(name(to), e);
    }
  }

  /** Copies a file or a folder to this machine. */
  public void download(FileStatus from, java.nio.file.Path to) {
    try {
      Files.createDirectories(from.isDirectory() ? to : Objects.requireNonNull(to.getParent()));
      if (from.isDirectory()) {
        list(from.getPath()).forEach(file -> download(file, to.resolve(file.getPath().getName())));
      } else {
        try (InputStream in = open(from.getPath())) {
          Files.copy(in, to);
        }
      }
    } catch (IOException e) {
      throw IoErrors.of(name(from.getPath()), e);
    }
  }

  /** The target must not exist, and its folder must. */
  public void rename(Path from, Path to) {
    if (exists(to) || !with(to, system -> system.rename(from, to))) {
      throw new QuerentException(
          name(to),
          exists(from)
              ? "it exists, or cannot be made"
              : "the driver does not see what a task wrote; all machines must share the output");
    }
  }

  public void makeFolder(Path folder) {
    if (!with(folder, system -> system.mkdirs(folder))) {
      throw new QuerentException(name(folder.getParent()), "no folder can be made here");
    }
  }

  /** For a driver that is interrupted. */
  void deleteOnExit(Path path) {
    with(path, system -> system.deleteOnExit(path));
  }

  void delete(Path path) {
    with(path, system -> system.delete(path, true));
  }

  private static List<FileStatus> sorted(FileStatus[] entries) {
    return Arrays.stream(entries).sorted().toList();
  }

  private <T> T with(Path path, Action<T> action) {
    try {
      FileSystem system = path.getFileSystem(configuration.value().value());
      // The checksumming local system would leave a hidden .crc file beside each of ours.
      return action.on(system instanceof ChecksumFileSystem c ? c.getRawFileSystem() : system);
    } catch (FileNotFoundException e) {
      throw new QuerentException(name(path), "no such file or folder, or no access to it");
    } catch (IllegalArgumentException e) {
      throw new QuerentException(name(path), "not a valid path: " + e.getMessage());
    } catch (IOException e) {
      throw IoErrors.of(name(path), e);
    }
  }
}
