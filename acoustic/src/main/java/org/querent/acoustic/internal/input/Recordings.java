package org.querent.acoustic.internal.input;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.audio.Recording;
import org.querent.io.QuerentException;

/** The recordings that segments are being cut from. Each is read once while it is in demand. */
final class Recordings implements AutoCloseable {
  /** Segments come grouped by recording, and threads at a boundary work on two. */
  private static final int KEPT = 2;

  /** The one that was asked for last is last. */
  private final Map<String, Entry> recent = new LinkedHashMap<>();

  private static final class Entry {
    final Lazy<Recording> recording;
    @Nullable Recording loaded;
    int users;

    Entry(Supplier<Recording> reader) {
      recording = new Lazy<>(reader);
    }
  }

  /**
   * Lends the recording of this name to {@code user}, on any thread.
   *
   * @param source the segment, which a failure to read the recording is put down to
   */
  <T> T use(String name, Supplier<Recording> reader, String source, Function<Recording, T> user) {
    Entry entry = enter(name, reader);
    Recording recording = null;
    try {
      try {
        recording = entry.recording.get();
      } catch (QuerentException e) {
        throw new QuerentException(source, String.valueOf(e.getMessage()));
      }
      return user.apply(recording);
    } finally {
      leave(entry, recording);
    }
  }

  private synchronized Entry enter(String name, Supplier<Recording> reader) {
    Entry entry = recent.remove(name);
    entry = entry == null ? new Entry(reader) : entry;
    entry.users++;
    recent.put(name, entry);
    dropIdle(KEPT);
    return entry;
  }

  private synchronized void leave(Entry entry, @Nullable Recording recording) {
    entry.users--;
    entry.loaded = recording == null ? entry.loaded : recording;
  }

  private void dropIdle(int kept) {
    for (Iterator<Entry> all = recent.values().iterator();
        all.hasNext() && recent.size() > kept; ) {
      Entry entry = all.next();
      if (entry.users == 0) {
        all.remove();
        if (entry.loaded != null) {
          entry.loaded.release();
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    dropIdle(0);
  }
}
