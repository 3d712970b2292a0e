package org.querent.io.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * A temporary name beside a target. The file or folder made under it is removed on close, and when
 * the JVM is interrupted.
 */
public final class Scratch implements AutoCloseable {
  private static final String SUFFIX = ".partial";
  private static final Set<Path> LIVE = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> LIVE.forEach(Scratch::delete)));
  }

  private final Path path;

  private Scratch(Path path) {
    this.path = path;
    LIVE.add(path);
  }

  /** Picks the name; the caller makes the file or folder. */
  public static Scratch beside(Path target) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return new Scratch(target.toAbsolutePath().resolveSibling(prefix(target) + unique + SUFFIX));
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    delete(path);
    LIVE.remove(path);
  }

  /** Removes what killed runs left for {@code target}. Only the holder of its lock may do so. */
  static void sweep(Path folder, Path target) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, "*" + SUFFIX)) {
      for (Path entry : entries) {
        if (String.valueOf(entry.getFileName()).contains(prefix(target))) {
          delete(entry);
        }
      }
    }
  }

  /** Removes a file or a folder as far as it can: a failure here must not hide the first one. */
  static void delete(Path path) {
    try (Stream<Path> tree = Files.walk(path)) {
      for (Path entry : tree.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(entry);
      }
    } catch (IOException | UncheckedIOException ignored) {
      // Already gone, or left under a name that nothing opens.
    }
  }

  private static String prefix(Path target) {
    return "." + target.getFileName() + ".";
  }
}
