package org.querent.lm.internal.arpa;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.lm.internal.NgramSource;

/** Writes ARPA with tabs, as KenLM needs it, and with numbers that read back to the same floats. */
public final class ArpaWriter {
  private static final int BUFFERED_LINES = 1 << 12;

  private final OutputStream out;
  private final ArpaText text;
  private final Progress progress;
  private int section;
  private long written;
  private long aboveZero;

  private ArpaWriter(OutputStream out, NgramSource source, Progress progress) {
    this.out = out;
    this.progress = progress;
    text = new ArpaText(source.words());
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
    text.header(Arrays.stream(counts).boxed().toList());
    progress.begin("writing ARPA", Arrays.stream(counts).sum());
    source.forEach(
        (ngram, length, probability, backoff) ->
            line(ngram, length, probability, length < counts.length ? backoff : 0));
    openSections(counts.length);
    text.end();
    text.moveTo(out);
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
    text.line(ngram, length, Math.min(probability, 0), backoff);
    if (++written % BUFFERED_LINES == 0) {
      text.moveTo(out);
      progress.advance(written);
    }
  }

  private void openSections(int length) {
    while (section < length) {
      text.section(++section);
    }
  }
}
