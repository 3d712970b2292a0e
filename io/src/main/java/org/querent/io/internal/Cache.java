package org.querent.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/**
 * Compiled models and graphs, each built once and named after the content of its sources.
 *
 * <p>An entry appears by an atomic rename, so one that exists is whole. A lock, which the system
 * drops when its holder dies, keeps two processes from building the same entry.
 */
public final class Cache {
  /** File locks belong to the process, so its threads take turns here first. */
  private static final ConcurrentMap<Path, Object> MONITORS = new ConcurrentHashMap<>();

  /** How the name of an entry's lock file ends. */
  static final String LOCK = ".querent-lock";

  private final Path folder;

  public Cache(Path folder) {
    this.folder = folder.toAbsolutePath().normalize();
  }

  /** The cache in {@code QUERENT_CACHE}, else in the platform's cache folder. */
  public static Cache standard() {
    String own = environment("QUERENT_CACHE", "");
    if (!own.isEmpty()) {
      return new Cache(Path.of(own));
    }
    String home = environment("HOME", System.getProperty("user.home"));
    String os = System.getProperty("os.name");
    String base;
    if (os.startsWith("Windows")) {
      base = environment("LOCALAPPDATA", home);
    } else if (os.startsWith("Mac")) {
      base = home + "/Library/Caches";
    } else {
      base = environment("XDG_CACHE_HOME", home + "/.cache");
    }
    return new Cache(Path.of(base, "querent"));
  }

  /** The cache's folder, which may not exist yet. */
  public Path folder() {
    return folder;
  }

  /** The cache's folder, which exists and can be written once this returns. */
  public Path writableFolder() {
    try {
      Files.createDirectories(folder);
      folder.getFileSystem().provider().checkAccess(folder, AccessMode.WRITE);
    } catch (IOException e) {
      throw unusable(e);
    }
    return folder;
  }

  /**
   * Opens an entry, and builds it first if it is missing or does not open.
   *
   * @param build writes the file or folder at the path that it is given, through {@link
   *     AtomicOutput}
   */
  public <T> T open(String name, Consumer<Path> build, Function<Path, T> open, Progress progress) {
    Path entry = folder.resolve(name);
    if (Files.exists(entry)) {
      try {
        return open.apply(entry);
      } catch (QuerentException damaged) {
        progress.warn(damaged.getMessage() + "; building this cache entry again");
      }
    }
    synchronized (MONITORS.computeIfAbsent(entry, key -> new Object())) {
      writableFolder();
      try (FileChannel channel =
          FileChannel.open(lockFile(name), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        FileLock lock = channel.tryLock();
        if (lock == null) {
          progress.begin("waiting for another process that builds " + name, 0);
          channel.lock();
          progress.end();
        }
        if (Files.exists(entry)) {
          try {
            return open.apply(entry);
          } catch (QuerentException damaged) {
            Scratch.delete(entry);
          }
        }
        Scratch.sweep(folder, entry);
        build.accept(entry);
        return open.apply(entry);
      } catch (IOException e) {
        throw unusable(e);
      }
    }
  }

  /**
   * A name for the content of a regular file: its size and two different 32-bit checksums, which
   * the processor computes at the speed of reading. The answer for a large file is remembered under
   * its path, size, identity and times, so that later starts do not read it.
   */
  public String fingerprint(Path file) {
    try {
      if (Files.size(file) < 1 << 24) {
        return checksums(file);
      }
      boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
      String identity =
          file.toRealPath()
              + " "
              + Files.readAttributes(
                  file, (unix ? "unix:ctime," : "") + "size,lastModifiedTime,fileKey");
      String name = "source-" + fingerprint(identity);
      try {
        return open(
            name,
            memo -> AtomicOutput.file(memo, path -> Files.writeString(path, checksums(file))),
            Cache::readMemo,
            Progress.NONE);
      } catch (QuerentException notRemembered) {
        // A cache that is read-only or full still serves the entries that it has.
        return checksums(file);
      }
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }

  /** A short name for a text, such as a list of settings and other fingerprints. */
  public static String fingerprint(String text) {
    Checksums sums = new Checksums();
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    sums.update(bytes, bytes.length);
    return sums.toString();
  }

  /** Where the warnings of an entry's build may be kept. They are removed with the entry. */
  public static Path warningsOf(Path entry) {
    return entry.resolveSibling(entry.getFileName() + ".warnings");
  }

  Path lockFile(String name) {
    return folder.resolve("." + name + LOCK);
  }

  private static String checksums(Path file) {
    Checksums sums = new Checksums();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        sums.update(buffer, count);
      }
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
    return sums.toString();
  }

  private static String readMemo(Path memo) {
    try {
      String text = Files.readString(memo);
      if (!text.matches("[0-9a-f]{17,32}")) {
        throw new QuerentException(memo, "not a fingerprint");
      }
      return text;
    } catch (IOException e) {
      throw IoErrors.of(memo, e);
    }
  }

  private QuerentException unusable(IOException failure) {
    return new QuerentException(
        folder,
        "cannot write to the cache ("
            + IoErrors.describe(failure)
            + "); set QUERENT_CACHE to another folder");
  }

  private static String environment(String name, String otherwise) {
    String value = System.getenv(name);
    return value == null || value.isEmpty() ? otherwise : value;
  }

  private static final class Checksums {
    private final CRC32 first = new CRC32();
    private final CRC32C second = new CRC32C();
    private long size;

    void update(byte[] bytes, int count) {
      first.update(bytes, 0, count);
      second.update(bytes, 0, count);
      size += count;
    }

    @Override
    public String toString() {
      return HexFormat.of().toHexDigits((first.getValue() << 32) | second.getValue())
          + Long.toHexString(size);
    }
  }
}
