package org.querent.io.internal.kaldi;

import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;

/**
 * A line of a script: a key, and the {@link Location} of its value.
 *
 * @param source the script and the key, for messages
 */
public record ScriptLine(String key, String location, String source) {
  /** The next line that is not blank, or null after the last. */
  public static @Nullable ScriptLine next(KaldiInput script) {
    if (script.skipSpace() < 0) {
      return null;
    }
    String key = TableReader.readKey(script);
    String rest = script.readLine();
    String location = rest == null ? "" : script.requireUtf8(rest.strip());
    return new ScriptLine(key, location, script.name() + ": " + key);
  }

  /** Reads the value, on any thread. */
  public <T> T read(ValueReader<T> reader, boolean allowPipes) {
    if (location.isEmpty()) {
      throw new QuerentException(source, "the line names no file");
    }
    try {
      return Location.read(location, reader, allowPipes);
    } catch (QuerentException e) {
      throw new QuerentException(source, String.valueOf(e.getMessage()));
    }
  }
}
