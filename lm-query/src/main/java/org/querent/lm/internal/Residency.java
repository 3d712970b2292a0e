package org.querent.lm.internal;

import java.io.IOException;
import java.nio.MappedByteBuffer;
import org.querent.io.Progress;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LoadMode;
import org.querent.system.internal.Pages;

/** Carries out a {@link LoadMode}. Only locking and advice need the optional native module. */
public final class Residency {
  /**
   * From this size on, reading ahead of each query would fill memory with pages that nobody asked
   * for. Below it, reading ahead warms the file sooner, and JNA is not worth its start-up time.
   */
  private static final long RANDOM_FROM_BYTES = 1L << 31;

  private Residency() {}

  /** Applies {@code mode} to a file that queries will read. */
  public static void apply(MappedFile file, LoadMode mode, Progress progress) {
    if (mode == LoadMode.LAZY) {
      if (file.size() >= RANDOM_FROM_BYTES) {
        adviseRandom(file);
      }
      return;
    }
    populateHuge(file);
    file.tiles().forEach(MappedByteBuffer::load);
    if (mode == LoadMode.LOCK) {
      lock(file, progress);
    }
  }

  /** Queries jump all over a model, so with small pages most of them also miss the TLB. */
  private static void populateHuge(MappedFile file) {
    try {
      for (MappedByteBuffer tile : file.tiles()) {
        Pages.populateHuge(tile);
      }
    } catch (IOException | NoClassDefFoundError e) {
      // The file is then loaded into small pages.
    }
  }

  private static void adviseRandom(MappedFile file) {
    try {
      for (MappedByteBuffer window : file.windows()) {
        Pages.adviseRandom(window);
      }
    } catch (IOException | NoClassDefFoundError e) {
      // Advice changes no result.
    }
  }

  private static void lock(MappedFile file, Progress progress) {
    String failure = file.path() + " is loaded, but could not be locked in memory: ";
    try {
      for (MappedByteBuffer window : file.tiles()) {
        Pages.lock(window);
      }
    } catch (IOException e) {
      progress.warn(failure + e.getMessage() + "; see the limit that 'ulimit -l' shows");
    } catch (NoClassDefFoundError e) {
      progress.warn(failure + "that needs querent-native on the class path");
    }
  }
}
