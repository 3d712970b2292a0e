package org.querent.spark.internal.train;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.LineReader;
import org.querent.spark.internal.Storage;

/**
 * The lines of a file that begin in the bytes {@code [start, end)}. Hadoop's own reader would
 * replace invalid bytes silently, and knows neither xz nor UTF-16.
 */
record TextSplit(Path file, long start, long end) implements Serializable {
  private static final long WHOLE = Long.MAX_VALUE;
  private static final int SNIFFED = 1 << 12;

  /** Plain UTF-8 is cut into pieces of {@code size} bytes. Any other file is one piece. */
  static List<TextSplit> of(FileStatus file, long size, Storage storage) {
    List<TextSplit> splits = new ArrayList<>();
    long start = 0;
    if (file.getLen() > size && isPlain(file.getPath(), storage)) {
      for (; start + size < file.getLen(); start += size) {
        splits.add(new TextSplit(file.getPath(), start, start + size));
      }
    }
    splits.add(new TextSplit(file.getPath(), start, WHOLE));
    return splits;
  }

  /** The lines, for a running task. */
  Iterator<String> lines(Storage storage) {
    LineReader reader = start == 0 && end == WHOLE ? storage.lines(file) : openPiece(storage);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> reader.close());
    return Stream.generate(
            () -> {
              String line = reader.readLine();
              if (line == null) {
                reader.close();
              } else if (line.indexOf(0) >= 0) {
                throw reader.error("this is not text: it holds a zero byte");
              }
              return line;
            })
        .takeWhile(Objects::nonNull)
        .iterator();
  }

  private LineReader openPiece(Storage storage) {
    String name = Storage.name(file);
    FSDataInputStream in = storage.open(file);
    try {
      long stop = end == WHOLE ? WHOLE : lineStart(in, end);
      long from = lineStart(in, start);
      in.seek(from);
      var piece = BoundedInputStream.builder().setInputStream(in).setMaxCount(stop - from).get();
      return new LineReader(piece, from == 0 ? name : name + ", counting from byte " + from);
    } catch (IOException e) {
      IOUtils.closeQuietly(in);
      throw IoErrors.of(name, e);
    }
  }

  /** Where the first line at or after an offset begins, or the size of the file. */
  private static long lineStart(FSDataInputStream in, long offset) throws IOException {
    if (offset == 0) {
      return 0;
    }
    in.seek(offset - 1);
    int next = in.read();
    while (next >= 0 && next != '\n') {
      next = in.read();
    }
    return in.getPos();
  }

  /** Compressed data and UTF-16 both have low control bytes within their first few. */
  private static boolean isPlain(Path file, Storage storage) {
    try (InputStream in = storage.open(file)) {
      for (byte b : in.readNBytes(SNIFFED)) {
        if (b >= 0 && b < '\t') {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      throw IoErrors.of(Storage.name(file), e);
    }
  }
}
