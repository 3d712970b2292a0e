package org.querent.io.internal.kaldi;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Utf8;

/**
 * Kaldi's tokens and numbers, binary or text. Every failure is a {@link QuerentException} with the
 * place. As a stream it gives the same bytes, for values in another tool's format.
 */
public final class KaldiInput extends InputStream {
  private static final int BUFFER = 1 << 16;
  private static final int MAX_TOKEN = 1 << 12;
  private static final int MAX_LINE = 1 << 24;
  private static final int QUOTED = 40;

  private final InputStream in;
  private final String name;
  private final @Nullable Path file;
  private final long size;
  private final byte[] bytes = new byte[BUFFER];
  private final ByteBuffer numbers = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  private final Deque<Closeable> owned = new ArrayDeque<>(0);
  private byte[] text = new byte[64];
  private long base;
  private int next;
  private int limit;
  private boolean binary;
  private String context = "";

  /** Reads {@code in}, which is decompressed already, and closes it in the end. */
  public KaldiInput(InputStream in, String name) {
    this(in, name, null, Long.MAX_VALUE);
  }

  KaldiInput(InputStream in, String name, @Nullable Path file, long size) {
    this.in = in;
    this.name = name;
    this.file = file;
    this.size = size;
  }

  /** Opens a file or standard input, in any compression. Call {@link #readHeader} next. */
  public static KaldiInput open(Path path) {
    try {
      if (Inputs.isPlainFile(path)) {
        KaldiInput plain =
            new KaldiInput(Files.newInputStream(path), path.toString(), path, Files.size(path));
        if (!isWideOrMarked(plain.peek(3))) {
          return plain;
        }
        plain.close();
      }
      return new KaldiInput(Utf8.transcode(Inputs.open(path)), Inputs.name(path));
    } catch (IOException e) {
      throw IoErrors.of(Inputs.name(path), e);
    }
  }

  /** Only text that an editor has saved starts with a byte-order mark or is UTF-16. */
  private static boolean isWideOrMarked(byte[] head) {
    return Stream.of("\357\273\277", "\377\376", "\376\377", "\0\0\376")
            .anyMatch(mark -> Inputs.startsWith(head, mark))
        || (head.length >= 2 && head[0] != 0 && head[1] == 0);
  }

  /** Closes {@code other} when this is closed, and before what was given earlier. */
  public void closeWith(Closeable other) {
    owned.push(other);
  }

  /** The bytes that are left, or the largest long if that is not known. */
  public long remaining() {
    return size == Long.MAX_VALUE ? size : size - position();
  }

  public String name() {
    return name;
  }

  /** The file, if {@link #position} is an offset in it at which it can be read again. */
  public @Nullable Path plainFile() {
    return file;
  }

  public long position() {
    return base + next;
  }

  /** Names what is being read, such as an utterance, in later errors. */
  public void setContext(String what) {
    context = what.isEmpty() ? "" : " (" + what + ")";
  }

  /** An error at the current place. */
  public QuerentException error(String cause) {
    return new QuerentException(name, "byte " + position() + context, cause);
  }

  /** The error for a token that is not the one wanted. */
  public QuerentException unexpected(String found, String wanted) {
    String shown = found.length() > QUOTED ? found.substring(0, QUOTED) + "..." : found;
    return error("expected " + wanted + ", found \"" + shown + "\"");
  }

  /**
   * Returns a name that was read from here, unless decoding replaced some of its bytes. It would
   * then match no other file's, and could equal another name.
   */
  public String requireUtf8(String read) {
    if (read.indexOf('\uFFFD') >= 0) {
      throw error("'" + read + "' is not UTF-8 text; convert the file, for example with iconv");
    }
    return read;
  }

  /** Takes the binary mark if it is next, and sets the mode by it. */
  public void readHeader() {
    binary = peek() == 0 && has(2) && bytes[next + 1] == 'B';
    next += binary ? 2 : 0;
  }

  /** Whether the last {@link #readHeader} found the binary mark. */
  public boolean binary() {
    return binary;
  }

  /** The next byte, which stays unread, or -1 at the end. */
  public int peek() {
    return has(1) ? bytes[next] & 0xff : -1;
  }

  /** Up to {@code count} of the next bytes, at most 64 KiB, which stay unread. */
  public byte[] peek(int count) {
    has(count);
    return Arrays.copyOfRange(bytes, next, Math.min(limit, next + count));
  }

  /** Skips white space and returns {@link #peek()}. */
  public int skipSpace() {
    while (isSpace(peek())) {
      next++;
    }
    return peek();
  }

  /** The next run of bytes without white space. In binary mode it takes the space after it too. */
  public String readToken() {
    if (skipSpace() < 0) {
      throw cutShort();
    }
    int length = 0;
    for (int c = peek(); c >= 0 && !isSpace(c); c = peek()) {
      append(length++, c, MAX_TOKEN);
    }
    if (binary && peek() >= 0) {
      next++;
    }
    return new String(text, 0, length, StandardCharsets.UTF_8);
  }

  public void expect(String token) {
    String found = readToken();
    if (!found.equals(token)) {
      throw unexpected(found, token);
    }
  }

  /** The rest of the line without its end, or null at the end of the input. */
  public @Nullable String readLine() {
    if (peek() < 0) {
      return null;
    }
    int length = 0;
    for (int c = peek(); c >= 0 && c != '\n' && c != '\r'; c = peek()) {
      append(length++, c, MAX_LINE);
    }
    if (read() == '\r' && peek() == '\n') {
      next++;
    }
    return new String(text, 0, length, StandardCharsets.UTF_8);
  }

  /** An integer in the current mode. */
  public int readInt() {
    if (!binary) {
      return parseInt(readToken());
    }
    if (take(1).get(next - 1) != Integer.BYTES) {
      throw error("expected a 32-bit integer");
    }
    return readRawInt();
  }

  /** An integer that counts {@code what}, and so lies between 0 and {@code max}. */
  public int readCount(String what, int max) {
    int count = readInt();
    if (count < 0 || count > max) {
      throw error("the number of " + what + " cannot be " + count);
    }
    return count;
  }

  /** A float or double in the current mode. */
  public float readFloat() {
    if (!binary) {
      return parseFloat(readToken());
    }
    return switch (take(1).get(next - 1)) {
      case Float.BYTES -> readRawFloat();
      case Double.BYTES -> (float) take(Double.BYTES).getDouble(next - Double.BYTES);
      default -> throw error("expected a floating-point number");
    };
  }

  /** Four little-endian bytes with no size before them. */
  public int readRawInt() {
    return take(Integer.BYTES).getInt(next - Integer.BYTES);
  }

  /** Reads {@code count} such integers, at most 16,384, into {@code out} from {@code offset} on. */
  public void readRawInts(int[] out, int offset, int count) {
    take(count * Integer.BYTES);
    for (int i = 0, at = next - count * Integer.BYTES; i < count; i++, at += Integer.BYTES) {
      out[offset + i] =
          (bytes[at] & 0xff)
              | (bytes[at + 1] & 0xff) << 8
              | (bytes[at + 2] & 0xff) << 16
              | bytes[at + 3] << 24;
    }
  }

  public long readRawLong() {
    return take(Long.BYTES).getLong(next - Long.BYTES);
  }

  public float readRawFloat() {
    return Float.intBitsToFloat(readRawInt());
  }

  /** The next {@code count} bytes. Memory grows as they arrive, so the count may be a lie. */
  public byte[] readBytes(long count) {
    require(count);
    if (count > Integer.MAX_VALUE - Long.BYTES) {
      throw error("a value of " + count + " bytes is too large to read");
    }
    byte[] out = new byte[(int) (file != null ? count : Math.min(count, BUFFER))];
    for (int at = 0; at < count; ) {
      if (at == out.length) {
        out = Arrays.copyOf(out, (int) Math.min(count, 2L * at));
      }
      int got = read(out, at, out.length - at);
      if (got < 0) {
        throw cutShort();
      }
      at += got;
    }
    return out;
  }

  /** The next {@code count} bytes, little-endian, and valid only until the next call. */
  public ByteBuffer readBuffer(long count) {
    ByteBuffer buffer =
        count >= 0 && count <= BUFFER
            ? take((int) count).slice(next - (int) count, (int) count)
            : ByteBuffer.wrap(readBytes(count));
    return buffer.order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Passes over {@code count} bytes, without reading them if this is a plain file. */
  public void pass(long count) {
    require(count);
    long target = position() + count;
    if (target > base + limit) {
      try {
        in.skipNBytes(target - base - limit);
      } catch (IOException e) {
        throw error(IoErrors.describe(e));
      }
      base = target;
      limit = 0;
    }
    next = (int) (target - base);
  }

  public int parseInt(String token) {
    try {
      return Integer.parseInt(token);
    } catch (NumberFormatException e) {
      throw unexpected(token, "an integer");
    }
  }

  /** Parses a number as C++ prints it, with inf and nan. */
  public float parseFloat(String token) {
    char last = token.isEmpty() ? ' ' : token.charAt(token.length() - 1);
    if (last == '.' || (last >= '0' && last <= '9')) {
      try {
        return Float.parseFloat(token);
      } catch (NumberFormatException e) {
        throw unexpected(token, "a number");
      }
    }
    return switch (token.toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", "infinity", "+infinity" -> Float.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Float.NEGATIVE_INFINITY;
      case "nan", "-nan", "+nan" -> Float.NaN;
      default -> throw unexpected(token, "a number");
    };
  }

  @Override
  public int read() {
    return has(1) ? bytes[next++] & 0xff : -1;
  }

  @Override
  public int read(byte[] out, int offset, int length) {
    if (length > 0 && !has(1)) {
      return -1;
    }
    int count = Math.min(length, limit - next);
    System.arraycopy(bytes, next, out, offset, count);
    next += count;
    return count;
  }

  @Override
  public void close() {
    try (in) {
      while (!owned.isEmpty()) {
        owned.pop().close();
      }
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
  }

  static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  QuerentException cutShort() {
    return error(position() == 0 && peek() < 0 ? "the file is empty" : "the file is cut short");
  }

  /** Refuses a size that the input is known not to hold. */
  void require(long count) {
    if (count < 0) {
      throw error("a size is negative; the file is damaged");
    }
    if (count > size - position()) {
      throw cutShort();
    }
  }

  private void append(int at, int c, int max) {
    if (at == text.length) {
      if (at >= max) {
        throw error("over " + max + " bytes without a break; this is not a Kaldi file");
      }
      text = Arrays.copyOf(text, 2 * at);
    }
    text[at] = (byte) c;
    next++;
  }

  /** Moves past {@code count} bytes, which then lie just before {@code next}. */
  private ByteBuffer take(int count) {
    if (!has(count)) {
      throw cutShort();
    }
    next += count;
    return numbers;
  }

  private boolean has(int count) {
    return limit - next >= count || fill(count);
  }

  private boolean fill(int count) {
    System.arraycopy(bytes, next, bytes, 0, limit - next);
    base += next;
    limit -= next;
    next = 0;
    try {
      while (limit < count) {
        int got = in.read(bytes, limit, bytes.length - limit);
        if (got <= 0) {
          return false;
        }
        limit += got;
      }
      return true;
    } catch (IOException e) {
      throw error(IoErrors.describe(e));
    }
  }
}
