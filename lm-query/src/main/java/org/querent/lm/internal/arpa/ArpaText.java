package org.querent.lm.internal.arpa;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;

/** A buffer in which the pieces of an ARPA file are put into bytes, with nothing allocated. */
public final class ArpaText {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** All words in a row, each with a space after it, and at the end room to read a whole long. */
  private final byte[] spellings;

  private final int[] starts;
  private byte[] text = {};
  private int size;
  private int lines;

  public ArpaText(List<String> words) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    starts = new int[words.size() + 1];
    int id = 0;
    for (String word : words) {
      all.writeBytes((word + " ").getBytes(UTF_8));
      starts[++id] = all.size();
    }
    all.writeBytes(new byte[Long.BYTES]);
    spellings = all.toByteArray();
  }

  /** An empty buffer for another thread, which shares the words of {@code other}. */
  public ArpaText(ArpaText other) {
    spellings = other.spellings;
    starts = other.starts;
  }

  /** The start of the file, with the number of n-grams of each length from 1. */
  public void header(List<Long> counts) {
    put("\\data\\\n");
    for (int i = 0; i < counts.size(); i++) {
      put("ngram " + (i + 1) + "=" + counts.get(i) + "\n");
    }
  }

  public void section(int length) {
    put("\n\\" + length + "-grams:\n");
  }

  /** One n-gram. A back-off weight of 0 is left out. */
  public void line(int[] ngram, int length, float probability, float backoff) {
    put(probability, '\t');
    for (int i = 0; i < length; i++) {
      int from = starts[ngram[i]];
      int bytes = starts[ngram[i] + 1] - from;
      reserve(bytes + Long.BYTES);
      int done = 0;
      do {
        LONGS.set(text, size + done, (long) LONGS.get(spellings, from + done));
        done += Long.BYTES;
      } while (done < bytes);
      size += bytes;
    }
    text[size - 1] = (byte) (backoff == 0 ? '\n' : '\t');
    if (backoff != 0) {
      put(backoff, '\n');
    }
    lines++;
  }

  public void end() {
    put("\n\\end\\\n");
  }

  /** The number of n-grams in the buffer. */
  public int lines() {
    return lines;
  }

  /** Empties the buffer into {@code out}. A failure is an {@link UncheckedIOException}. */
  public void moveTo(OutputStream out) {
    try {
      out.write(text, 0, size);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    size = 0;
    lines = 0;
  }

  private void put(float number, char separator) {
    reserve(ShortestDigits.ROOM);
    if (ShortestDigits.covers(number)) {
      size = ShortestDigits.write(number, text, size);
      text[size++] = (byte) separator;
    } else {
      put(Decimals.format(number) + separator);
    }
  }

  private void put(String ascii) {
    reserve(ascii.length());
    System.arraycopy(ascii.getBytes(UTF_8), 0, text, size, ascii.length());
    size += ascii.length();
  }

  private void reserve(int bytes) {
    if (size + bytes > text.length) {
      text = ByteArrays.grow(text, size + bytes, size);
    }
  }
}
