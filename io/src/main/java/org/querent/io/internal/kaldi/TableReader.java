package org.querent.io.internal.kaldi;

import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;

/** Reads an archive or a script in order. Without a prefix, the content tells which it is. */
public final class TableReader<T> implements AutoCloseable {
  private static final int SNIFFED = 512;

  /** A key, then text on the same line that opens neither a matrix nor a WAV file. */
  private static final Pattern SCRIPT_LINE =
      Pattern.compile(
          "\\s*\\S++[ \\t]++(?!\\[|RIFF)[^\\p{Cntrl}][\\t\\P{Cntrl}]*+(?:[\\r\\n]|\\z)");

  private final KaldiInput in;
  private final ValueReader<T> reader;
  private final boolean allowPipes;
  private final boolean script;
  private boolean ended;

  /**
   * One row of a table.
   *
   * @param source the table's name
   * @param loader reads the value of a script's line, or returns that of an archive
   */
  public record Entry<T>(String key, String source, Supplier<T> loader) {
    /** The value, on any thread. If this throws, the other entries are still good. */
    public T value() {
      return loader.get();
    }
  }

  /** Reads from {@code in}, and closes it in the end. */
  public TableReader(KaldiInput in, boolean script, ValueReader<T> reader, boolean allowPipes) {
    this.in = in;
    this.script = script;
    this.reader = reader;
    this.allowPipes = allowPipes;
  }

  /** Opens {@code ark:file}, {@code scp:file}, {@code file} or {@code -}, in any compression. */
  public static <T> TableReader<T> open(
      String specifier, ValueReader<T> reader, boolean allowPipes) {
    Specifier parsed = Specifier.parse(specifier);
    KaldiInput in = Location.open(parsed.target(), allowPipes);
    try {
      return new TableReader<>(in, isScript(parsed, in), reader, allowPipes);
    } catch (QuerentException e) {
      in.close();
      throw e;
    }
  }

  /** Reads the archive that is open as {@code in}, and closes it in the end. */
  public static <T> TableReader<T> archive(KaldiInput in, ValueReader<T> reader) {
    return new TableReader<>(in, false, reader, false);
  }

  /** Whether the table that is open as {@code in} is a script. It reads nothing. */
  public static boolean isScript(Specifier specifier, KaldiInput in) {
    if (!specifier.options().isEmpty()) {
      return !specifier.has("ark");
    }
    return specifier.target().endsWith(".scp")
        || SCRIPT_LINE.matcher(new String(in.peek(SNIFFED), StandardCharsets.UTF_8)).lookingAt();
  }

  public String name() {
    return in.name();
  }

  /**
   * The next entry, or null after the last. Nothing marks where an archive's next value starts, so
   * after this has thrown for a damaged one, it returns null.
   */
  public @Nullable Entry<T> next() {
    if (ended) {
      return null;
    }
    ended = true;
    in.setContext("");
    if (in.skipSpace() < 0) {
      return null;
    }
    Entry<T> entry = script ? scriptEntry() : archiveEntry();
    ended = false;
    return entry;
  }

  private @Nullable Entry<T> scriptEntry() {
    ScriptLine line = ScriptLine.next(in);
    return line == null
        ? null
        : new Entry<>(line.key(), in.name(), () -> line.read(reader, allowPipes));
  }

  private Entry<T> archiveEntry() {
    String key = readKey(in);
    in.setContext(key);
    if (in.peek() == ' ' || in.peek() == '\t') {
      in.pass(1);
    }
    if (in.peek() < 0) {
      throw in.cutShort();
    }
    in.readHeader();
    T value = reader.read(in);
    return new Entry<>(key, in.name(), () -> value);
  }

  static String readKey(KaldiInput in) {
    in.readHeader();
    if (in.binary()) {
      throw in.error("expected a key; this is a single Kaldi object, not a table");
    }
    String key = in.readToken();
    for (int i = 0; i < key.length(); i++) {
      if (key.charAt(i) < ' ') {
        throw in.error("expected a key; the file is damaged or is not a Kaldi table");
      }
    }
    return in.requireUtf8(key);
  }

  @Override
  public void close() {
    in.close();
  }
}
