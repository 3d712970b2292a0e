package org.querent.io.internal.kaldi;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;

/** Writes an archive, and with {@code ark,scp:A,B} its script too. Values come already encoded. */
public final class TableWriter {
  private final OutputStream archive;
  private final String name;
  private final boolean binary;
  private final OutputStream script;
  private long position;

  private TableWriter(OutputStream archive, String name, boolean binary, OutputStream script) {
    this.archive = archive;
    this.name = name;
    this.binary = binary;
    this.script = script;
  }

  /**
   * Writes a whole table atomically to {@code file}, {@code -}, {@code ark:file}, {@code
   * ark,t:file} or {@code ark,scp:file,script}, compressed if the name ends in .gz, .bz2 or .xz.
   */
  public static void write(String specifier, AtomicOutput.Body<TableWriter> body) {
    Specifier parsed = Specifier.parse(specifier);
    String target = parsed.target();
    if (target.startsWith("|")) {
      throw new QuerentException(specifier, "cannot write to a command; name a .gz file, or -");
    }
    boolean indexed = parsed.has("scp");
    int comma = indexed ? target.indexOf(',') : target.length();
    if (indexed && (comma < 0 || !parsed.has("ark"))) {
      throw new QuerentException(specifier, "to write a script, give ark,scp:ARCHIVE,SCRIPT");
    }
    String name = target.substring(0, comma);
    if (indexed && Inputs.isStandard(Location.path(name))) {
      throw new QuerentException(specifier, "a script cannot point into standard output");
    }
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    OutputStream script = indexed ? lines : OutputStream.nullOutputStream();
    AtomicOutput.stream(
        Location.path(name),
        out -> body.writeTo(new TableWriter(out, name, !parsed.has("t"), script)));
    if (indexed) {
      AtomicOutput.stream(Location.path(target.substring(comma + 1)), lines::writeTo);
    }
  }

  /** Whether the user asked for binary values, as is the default. */
  public boolean binary() {
    return binary;
  }

  /** Appends a value, which includes the binary mark if its kind has one. */
  public void add(String key, byte[] value) throws IOException {
    if (key.isEmpty() || key.chars().anyMatch(c -> c <= ' ')) {
      throw new QuerentException(name, "the id \"" + key + "\" is empty or holds white space");
    }
    byte[] head = (key + " ").getBytes(StandardCharsets.UTF_8);
    archive.write(head);
    archive.write(value);
    position += head.length;
    script.write((key + " " + name + ":" + position + "\n").getBytes(StandardCharsets.UTF_8));
    position += value.length;
  }
}
