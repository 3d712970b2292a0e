package org.querent.train.internal.count;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.querent.io.Progress;
import org.querent.train.internal.text.RankedWords;

/** Writes a count file: for each n-gram a line of its words, a tab and its count. */
public final class CountWriter {
  private static final int BUFFER = 1 << 16;

  private final OutputStream out;
  private final byte[][] words;
  private byte[] lines = {};
  private int size;

  private CountWriter(OutputStream out, RankedWords words) {
    this.out = out;
    this.words = words.kept().stream().map(word -> word.getBytes(UTF_8)).toArray(byte[][]::new);
  }

  /** Uses up the counts, which must be raw. */
  public static void write(Counts counts, OutputStream out) throws IOException {
    try {
      new CountWriter(out, counts.words()).writeAll(counts);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void writeAll(Counts counts) {
    Progress progress = counts.tasks().progress();
    progress.begin("writing counts", counts.trees().size());
    for (int word = 0; word < words.length; word++) {
      long count = counts.unigrams()[word == RankedWords.START ? RankedWords.END : word];
      if (count > 0) {
        endLine(word, count);
      }
    }
    int done = 0;
    for (HistoryTree tree : counts.trees()) {
      tree.walk(this::write);
      progress.advance(++done);
    }
    drain();
  }

  private void write(HistoryTree.History history) {
    for (int i = 0; i < history.followers; i++) {
      for (int back = history.length - 1; back >= 0; back--) {
        put(words[history.backwards[back]], ' ');
      }
      endLine(history.words[i], history.counts[i]);
    }
  }

  private void endLine(int word, long count) {
    put(words[word], '\t');
    put(Long.toString(count).getBytes(UTF_8), '\n');
    if (size >= BUFFER) {
      drain();
    }
  }

  private void put(byte[] field, char separator) {
    lines = ByteArrays.grow(lines, size + field.length + 1);
    System.arraycopy(field, 0, lines, size, field.length);
    size += field.length;
    lines[size++] = (byte) separator;
  }

  private void drain() {
    try {
      out.write(lines, 0, size);
      size = 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
