package org.querent.spark.internal.batch;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkFiles;
import org.querent.spark.internal.Storage;

/** Copies of files from other file systems, in the executor's own folder, which Spark removes. */
final class LocalFiles implements AutoCloseable {
  private final Storage storage;
  private final java.nio.file.Path root =
      java.nio.file.Path.of(SparkFiles.getRootDirectory(), UUID.randomUUID().toString())
          .toAbsolutePath()
          .normalize();
  private final Pattern standIn = Pattern.compile(Pattern.quote(root + File.separator) + "(\\d+)");
  private final List<String> originals = new ArrayList<>();
  private final Map<Path, java.nio.file.Path> folders = new HashMap<>();

  LocalFiles(Storage storage) {
    this.storage = storage;
  }

  /**
   * The name of a file or folder on this machine. One that does not exist gets a name too, so that
   * its reader reports it. Any other failure is thrown, and Spark tries the task again.
   */
  String fetch(Path path) {
    if (Storage.isLocal(path)) {
      return Storage.name(path);
    }
    Path parent = path.isRoot() ? path : path.getParent();
    java.nio.file.Path copy =
        folders.computeIfAbsent(parent, this::standIn).resolve(path.getName());
    if (!Files.exists(copy)) {
      storage.find(path).ifPresent(status -> storage.download(status, copy));
    }
    return copy.toString();
  }

  /** A name for a new folder that stands for {@code original} in messages. */
  java.nio.file.Path standIn(Path original) {
    originals.add(Storage.name(original).replaceFirst("/$", ""));
    return root.resolve(Integer.toString(originals.size() - 1));
  }

  /** A name for a file that the task makes. */
  java.nio.file.Path scratch(String name) throws IOException {
    return Files.createDirectories(root).resolve(name);
  }

  /** A message with the names that the user knows. */
  String restoreNames(String message) {
    return standIn
        .matcher(message)
        .replaceAll(
            name -> Matcher.quoteReplacement(originals.get(Integer.parseInt(name.group(1)))));
  }

  @Override
  public void close() {
    FileUtils.deleteQuietly(root.toFile());
  }
}
