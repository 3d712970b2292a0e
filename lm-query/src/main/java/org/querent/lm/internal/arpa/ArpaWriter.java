package org.querent.lm.internal.arpa;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.lm.internal.NgramSource;

/** Writes ARPA with tabs, as KenLM needs it, and with numbers that read back to the same floats. */
public final class ArpaWriter {
  private final OutputStream out;
  private final byte[][] words;
  private final Progress progress;
  private final byte[] buffer = new byte[1 << 16];
  private int used;
  private int section;
  private long written;
  private long aboveZero;

  private ArpaWriter(OutputStream out, NgramSource source, Progress progress) {
    this.out = out;
    this.progress = progress;
    this.words =
        source.words().stream().map(w -> w.getBytes(StandardCharsets.UTF_8)).toArray(byte[][]::new);
  }

  /**
   * Writes to a file, compressed as its name says, or to standard output for {@code -}. The source
   * is listed twice, because the header needs the counts.
   */
  public static void write(NgramSource source, Path target, Progress progress) {
    AtomicOutput.stream(target, out -> write(source, out, progress));
  }

  /** As {@link #write(NgramSource, Path, Progress)}, to a stream that stays open. */
  public static void write(NgramSource source, OutputStream out, Progress progress)
      throws IOException {
    long[] counts = new long[source.order()];
    source.forEach((ngram, length, probability, backoff) -> counts[length - 1]++);
    try {
      new ArpaWriter(out, source, progress).writeAll(source, counts);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void writeAll(NgramSource source, long[] counts) {
    long total = 0;
    put("\\data\\\n");
    for (int i = 0; i < counts.length; i++) {
      put("ngram " + (i + 1) + "=" + counts[i] + "\n");
      total += counts[i];
    }
    progress.begin("writing ARPA", total);
    source.forEach(
        (ngram, length, probability, backoff) ->
            line(ngram, length, probability, length < counts.length ? backoff : 0));
    openSections(counts.length);
    put("\n\\end\\\n");
    drain();
    progress.end();
    if (aboveZero > 0) {
      progress.warn(
          "the model is not normalized; log probabilities above 0 are written as 0: " + aboveZero);
    }
  }

  private void line(int[] ngram, int length, float probability, float backoff) {
    openSections(length);
    // An n-gram made by backing off can exceed 0, and no reader would take the file.
    aboveZero += probability > Batch.ROUNDING ? 1 : 0;
    put(Decimals.format(Math.min(probability, 0)));
    for (int i = 0; i < length; i++) {
      put((byte) (i == 0 ? '\t' : ' '));
      for (byte b : words[ngram[i]]) {
        put(b);
      }
    }
    if (backoff != 0) {
      put((byte) '\t');
      put(Decimals.format(backoff));
    }
    put((byte) '\n');
    if ((++written & 0xffff) == 0) {
      progress.advance(written);
    }
  }

  private void openSections(int length) {
    while (section < length) {
      put("\n\\" + ++section + "-grams:\n");
    }
  }

  private void put(String ascii) {
    for (int i = 0; i < ascii.length(); i++) {
      put((byte) ascii.charAt(i));
    }
  }

  private void put(byte b) {
    if (used == buffer.length) {
      drain();
    }
    buffer[used++] = b;
  }

  private void drain() {
    try {
      out.write(buffer, 0, used);
      used = 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
