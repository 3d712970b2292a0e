package org.querent.train.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.querent.io.Progress;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.OrderedPool;
import org.querent.io.internal.Utf8;

/** Cuts files into chunks between two words, so that a line may have any length. */
final class Chunks implements Iterator<Chunk>, AutoCloseable {
  /** Reading is serial and keeps no more busy; each would only hold more chunks in memory. */
  private static final int MAX_THREADS = 8;

  private final Iterator<Path> files;
  private final Progress progress;
  private final Deque<Chunk> unused = new ArrayDeque<>();
  private final byte[] rest = new byte[Chunk.BYTES];
  private int restLength;
  private @Nullable InputStream in;
  private String name = "";
  private long position;

  private Chunks(List<Path> files, Progress progress) {
    this.files = files.iterator();
    this.progress = progress;
  }

  /**
   * Gives {@code sink} the scanned chunks in order, on this thread. Each file ends with a line end.
   * The progress hears how many stored bytes have been read.
   */
  static void read(List<Path> files, int threads, Progress progress, Consumer<Chunk> sink) {
    try (Chunks chunks = new Chunks(files, progress)) {
      OrderedPool.run(
          chunks, Math.min(threads, MAX_THREADS), Chunk::scan, sink.andThen(chunks.unused::push));
    }
  }

  @Override
  public boolean hasNext() {
    return in != null || files.hasNext();
  }

  @Override
  public Chunk next() {
    Chunk chunk = unused.isEmpty() ? new Chunk() : unused.pop();
    chunk.startsFile = in == null;
    try {
      InputStream stream = in == null ? open(files.next()) : in;
      System.arraycopy(rest, 0, chunk.text, 0, restLength);
      int filled = restLength + stream.readNBytes(chunk.text, restLength, Chunk.BYTES - restLength);
      if (filled < Chunk.BYTES) {
        chunk.text[filled++] = '\n';
        chunk.length = filled;
        close();
      } else {
        chunk.length = cut(chunk.text);
      }
      restLength = filled - chunk.length;
      System.arraycopy(chunk.text, chunk.length, rest, 0, restLength);
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
    chunk.fileName = name;
    return chunk;
  }

  private InputStream open(Path file) throws IOException {
    name = Inputs.name(file);
    long before = position;
    in =
        Inputs.open(
            file,
            bytes -> {
              position = before + bytes;
              progress.advance(position);
            });
    in = Utf8.transcode(in);
    return in;
  }

  /** Just before the last white space, but not inside a CR LF. */
  private static int cut(byte[] text) {
    for (int at = Chunk.BYTES - 1; at > 1; at--) {
      if (Chunk.isSpace(text[at])) {
        return text[at - 1] == '\r' ? at - 1 : at;
      }
    }
    // This word is past the limit, and its first part will be refused.
    return Chunk.BYTES;
  }

  @Override
  public void close() {
    try {
      if (in != null) {
        in.close();
        in = null;
      }
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
  }
}
