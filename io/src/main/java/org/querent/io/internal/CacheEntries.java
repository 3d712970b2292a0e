package org.querent.io.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Lists and removes the entries of a {@link Cache}. Each is known by the lock file that its build
 * left, so nothing else is touched in a folder that the cache shares with the user's files.
 */
public final class CacheEntries {
  /** A file or folder that the cache has built. */
  public record Entry(String name, long bytes, Instant built) {}

  private final Cache cache;

  public CacheEntries(Cache cache) {
    this.cache = cache;
  }

  /** The entries, sorted by name. */
  public List<Entry> list() {
    List<Entry> entries = new ArrayList<>();
    for (String name : names()) {
      Path path = cache.folder().resolve(name);
      try (Stream<Path> tree = Files.walk(path)) {
        long bytes = tree.filter(Files::isRegularFile).mapToLong(f -> f.toFile().length()).sum();
        entries.add(new Entry(name, bytes, Files.getLastModifiedTime(path).toInstant()));
      } catch (NoSuchFileException unbuilt) {
        // It is being built, or its build failed.
      } catch (IOException e) {
        throw IoErrors.of(path, e);
      } catch (UncheckedIOException e) {
        throw IoErrors.of(path, Objects.requireNonNull(e.getCause()));
      }
    }
    return entries;
  }

  /** Removes an entry and what killed builds of it left, unless it is being built. */
  public boolean remove(String name) {
    Path entry = cache.folder().resolve(name);
    try (FileChannel lock = FileChannel.open(cache.lockFile(name), StandardOpenOption.WRITE)) {
      if (lock.tryLock() == null) {
        return false;
      }
      Scratch.sweep(cache.folder(), entry);
      // A reader must never meet half a folder.
      try (Scratch gone = Scratch.beside(entry)) {
        if (Files.exists(entry)) {
          Files.move(entry, gone.path(), StandardCopyOption.ATOMIC_MOVE);
        }
      }
      Files.deleteIfExists(Cache.warningsOf(entry));
      Files.delete(cache.lockFile(name));
      return true;
    } catch (OverlappingFileLockException builtByThisProcess) {
      return false;
    } catch (NoSuchFileException removedByAnother) {
      return true;
    } catch (IOException e) {
      throw IoErrors.of(entry, e);
    }
  }

  /** Removes what failed and killed runs left. */
  public void sweep() {
    for (String name : names()) {
      if (!Files.exists(cache.folder().resolve(name))) {
        remove(name);
      }
    }
    Scratch.sweepAbandoned(cache.folder());
  }

  private List<String> names() {
    if (!Files.exists(cache.folder())) {
      return List.of();
    }
    List<String> names = new ArrayList<>();
    try {
      for (Path file : AtomicOutput.list(cache.folder())) {
        String name = String.valueOf(file.getFileName());
        if (name.matches("\\.[^.].*" + Cache.LOCK)) {
          names.add(name.substring(1, name.length() - Cache.LOCK.length()));
        }
      }
    } catch (IOException e) {
      throw IoErrors.of(cache.folder(), e);
    }
    return names.stream().sorted().toList();
  }
}
