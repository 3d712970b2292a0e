package org.querent.io.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A temporary name beside a target: {@code .TARGET.OWNER.UNIQUE.partial}. The file or folder made
 * under it is removed on close, and when the JVM is interrupted. What a killed process leaves is
 * removed by the next one that writes to the same folder.
 */
public final class Scratch implements AutoCloseable {
  private static final String SUFFIX = ".partial";

  /** Longer names are abbreviated, so that the temporary one fits where the target's does. */
  private static final int LONGEST_NAME = 64;

  private static final Set<Path> LIVE = ConcurrentHashMap.newKeySet();
  private static final AtomicReference<Path> LAST_SWEPT = new AtomicReference<>();

  /** Held while a name is published or the JVM cleans up: half a folder must never be published. */
  private static final Object RENAMING = new Object();

  private static volatile boolean stopping;

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(Scratch::deleteAll));
    } catch (IllegalStateException alreadyStopping) {
      // A caller's own shutdown hook may write, and closes what it opens.
    }
  }

  private final Path path;

  private Scratch(Path path) {
    this.path = path;
    LIVE.add(path);
  }

  /** Picks the name; the caller makes the file or folder. */
  public static Scratch beside(Path target) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong() >>> 16);
    String name = prefix(target) + Owner.current() + "." + unique + SUFFIX;
    Path path = target.toAbsolutePath().resolveSibling(name);
    Path folder = path.resolveSibling("");
    // A folder that gets one file after another is listed once.
    if (!folder.equals(LAST_SWEPT.getAndSet(folder))) {
      sweepAbandoned(folder);
    }
    return new Scratch(path);
  }

  /** Whether the JVM is stopping, so that work in progress may have lost its files. */
  public static boolean isStopping() {
    return stopping;
  }

  public Path path() {
    return path;
  }

  /** Renames this to {@code target}, at once and whole. */
  void publish(Path target) throws IOException {
    synchronized (RENAMING) {
      if (stopping) {
        throw new IOException("the program was stopped");
      }
      Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** As {@link #publish}, for a folder that takes the place of another. */
  void replace(Path target) throws IOException {
    try (Scratch old = beside(target)) {
      synchronized (RENAMING) {
        if (!stopping) {
          Files.move(target, old.path, StandardCopyOption.ATOMIC_MOVE);
        }
        publish(target);
      }
    }
  }

  @Override
  public void close() {
    delete(path);
    LIVE.remove(path);
  }

  /** Removes what any run left for {@code target}. Only the holder of its lock may do so. */
  static void sweep(Path folder, Path target) {
    String prefix = prefix(target);
    sweep(folder, name -> name.contains(prefix));
  }

  /** Removes what processes of this machine left in {@code folder} when they were killed. */
  static void sweepAbandoned(Path folder) {
    sweep(
        folder,
        name -> {
          String[] parts = name.split("\\.");
          return parts.length >= 5 && Owner.isDead(parts[parts.length - 3]);
        });
  }

  private static void sweep(Path folder, Predicate<String> isLitter) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        if (name.startsWith(".") && name.endsWith(SUFFIX) && isLitter.test(name)) {
          delete(entry);
        }
      }
    } catch (IOException | DirectoryIteratorException ignored) {
      // The write that follows says what is wrong with the folder.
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

  private static void deleteAll() {
    synchronized (RENAMING) {
      stopping = true;
    }
    for (Path path : LIVE) {
      // The other threads still run, and may add a file to a folder that is being emptied.
      for (int i = 0; i < 10 && Files.exists(path, LinkOption.NOFOLLOW_LINKS); i++) {
        delete(path);
      }
    }
  }

  private static String prefix(Path target) {
    String name = String.valueOf(target.getFileName());
    return "." + (name.length() > LONGEST_NAME ? Cache.fingerprint(name) : name) + ".";
  }
}
