package org.querent.io.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Turns text in any Unicode encoding into UTF-8 without a byte-order mark. */
public final class Utf8 {
  private Utf8() {}

  /**
   * Goes by the byte-order mark, or for UTF-16 without one by the zero bytes of ASCII characters.
   * Other input passes unchanged. The source is closed if this fails.
   */
  public static InputStream transcode(InputStream source) throws IOException {
    InputStream in = source.markSupported() ? source : new BufferedInputStream(source);
    byte[] head;
    try {
      head = Inputs.peek(in, 4);
    } catch (IOException e) {
      source.close();
      throw e;
    }
    if (skip(in, head, "\357\273\277")) {
      return in;
    }
    if (skip(in, head, "\377\376\0\0")) {
      return new Transcoder(in, Charset.forName("UTF-32LE"));
    }
    if (skip(in, head, "\0\0\376\377")) {
      return new Transcoder(in, Charset.forName("UTF-32BE"));
    }
    if (skip(in, head, "\377\376") || zeroAt(head, 1)) {
      return new Transcoder(in, StandardCharsets.UTF_16LE);
    }
    if (skip(in, head, "\376\377") || zeroAt(head, 0)) {
      return new Transcoder(in, StandardCharsets.UTF_16BE);
    }
    return in;
  }

  private static boolean skip(InputStream in, byte[] head, String mark) throws IOException {
    boolean found = Inputs.startsWith(head, mark);
    if (found) {
      in.skipNBytes(mark.length());
    }
    return found;
  }

  private static boolean zeroAt(byte[] head, int parity) {
    return head.length == 4
        && (head[parity] | head[parity + 2]) == 0
        && head[1 - parity] != 0
        && head[3 - parity] != 0;
  }

  private static final class Transcoder extends InputStream {
    private final Reader reader;
    private final Charset charset;
    private final char[] chars = new char[1 << 14];
    private byte[] bytes = new byte[0];
    private int next;

    Transcoder(InputStream in, Charset charset) {
      this.reader = new InputStreamReader(in, charset.newDecoder());
      this.charset = charset;
    }

    @Override
    public int read() throws IOException {
      return next < bytes.length || fill() ? bytes[next++] & 0xff : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (length > 0 && next == bytes.length && !fill()) {
        return -1;
      }
      int count = Math.min(length, bytes.length - next);
      System.arraycopy(bytes, next, buffer, offset, count);
      next += count;
      return count;
    }

    private boolean fill() throws IOException {
      try {
        int count = reader.read(chars, 0, chars.length - 1);
        if (count <= 0) {
          return false;
        }
        if (Character.isHighSurrogate(chars[count - 1])) {
          chars[count++] = (char) reader.read();
        }
        bytes = new String(chars, 0, count).getBytes(StandardCharsets.UTF_8);
        next = 0;
        return true;
      } catch (CharacterCodingException e) {
        throw new IOException("the text begins as " + charset + " but is not valid as such", e);
      }
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
