package org.querent.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;

/**
 * Lines of text in any compression and Unicode encoding, ended by LF, CR LF or CR. Parsers that
 * must be fast call {@link #advance} and read the line's UTF-8 bytes in place.
 */
public final class LineReader implements AutoCloseable {
  /** The longest line that is read. */
  public static final int MAX_LINE_BYTES = 1 << 26;

  private final InputStream in;
  private final String name;
  private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
  private byte[] buffer = new byte[1 << 16];
  private int limit;
  private int next;
  private int start;
  private int end;
  private boolean afterReturn;
  private long number;

  /** Reads {@code in}, which is decompressed already, and closes it in the end. */
  public LineReader(InputStream in, String name) {
    this.name = name;
    try {
      this.in = Utf8.transcode(in);
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
  }

  public static LineReader open(Path path) {
    return new LineReader(Inputs.open(path), Inputs.name(path));
  }

  /** The next line without its end, or null after the last. */
  public @Nullable String readLine() {
    return advance() ? line() : null;
  }

  /** The current line as text. */
  public String line() {
    try {
      return utf8.decode(ByteBuffer.wrap(buffer, start, end - start)).toString();
    } catch (CharacterCodingException e) {
      throw error("this is not UTF-8 text; convert the file, for example with iconv");
    }
  }

  /** The fields of the next line that has any, or null after the last. */
  public @Nullable List<String> readFields() {
    for (String line = readLine(); line != null; line = readLine()) {
      List<String> fields = fields(line);
      if (!fields.isEmpty()) {
        return fields;
      }
    }
    return null;
  }

  /** Splits at ASCII white space only: other spaces are part of a word in every LM toolkit. */
  public static List<String> fields(String line) {
    List<String> fields = new ArrayList<>();
    int from = 0;
    for (int i = 0; i <= line.length(); i++) {
      char c = i < line.length() ? line.charAt(i) : ' ';
      if (c == ' ' || (c >= '\t' && c <= '\r')) {
        if (i > from) {
          fields.add(line.substring(from, i));
        }
        from = i + 1;
      }
    }
    return fields;
  }

  /** Moves to the next line, which is then {@code bytes()[start(), end())}. */
  public boolean advance() {
    if (afterReturn && (next < limit || fill()) && buffer[next] == '\n') {
      next++;
    }
    afterReturn = false;
    int length = 0;
    while (true) {
      byte[] bytes = buffer;
      for (int i = next + length; i < limit; i++) {
        byte b = bytes[i];
        if (b == '\n' || b == '\r') {
          afterReturn = b == '\r';
          return take(i, i + 1);
        }
      }
      length = limit - next;
      if (!fill()) {
        return length > 0 && take(limit, limit);
      }
    }
  }

  public byte[] bytes() {
    return buffer;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** The number of the current line, from 1. */
  public long lineNumber() {
    return number;
  }

  public String name() {
    return name;
  }

  /** An error at the current line. */
  public QuerentException error(String cause) {
    return new QuerentException(name, "line " + number, cause);
  }

  private boolean take(int lineEnd, int following) {
    start = next;
    end = lineEnd;
    next = following;
    number++;
    return true;
  }

  private boolean fill() {
    System.arraycopy(buffer, next, buffer, 0, limit - next);
    limit -= next;
    next = 0;
    if (limit == buffer.length) {
      if (limit >= MAX_LINE_BYTES) {
        number++;
        throw error("the line is longer than the limit of 64 MiB");
      }
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    try {
      int count = in.read(buffer, limit, buffer.length - limit);
      limit += Math.max(count, 0);
      return count > 0;
    } catch (IOException e) {
      number++;
      throw error(IoErrors.describe(e));
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
  }
}
