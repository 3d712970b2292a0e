package org.querent.io.internal.kaldi;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.querent.io.internal.IoErrors;

/**
 * A matrix that is stored row after row, and decoded as it is read.
 *
 * <p>Scores run to gigabytes, so those in a plain file stay there and pass through one small block.
 * A mapping would count as resident memory, and an open file would need an owner to close it, so
 * each block opens the file anew. Rows from a pipe are kept in memory in their stored form.
 */
final class StoredRows implements Matrix {
  static final int MAX_COLUMNS = 1 << 22;
  private static final int BLOCK_BYTES = 1 << 18;

  /** Turns stored numbers into floats. */
  @FunctionalInterface
  interface Decoder {
    void decode(ByteBuffer row, float[] out, int count);
  }

  private final int rows;
  private final int columns;
  private final int rowBytes;
  private final int blockRows;
  private final Decoder decoder;
  private final Path file;
  private final long offset;
  private final List<ByteBuffer> kept = new ArrayList<>();
  private ByteBuffer block = ByteBuffer.allocate(0);
  private int loaded = -1;

  /** Takes the rows that are next in {@code in}, whose numbers have {@code size} bytes each. */
  StoredRows(KaldiInput in, int rows, int columns, int size, Decoder decoder) {
    checkShape(in, rows, columns);
    this.rows = rows;
    this.columns = columns;
    this.decoder = decoder;
    this.rowBytes = columns * size;
    this.blockRows = Math.max(1, BLOCK_BYTES / Math.max(1, rowBytes));
    this.offset = in.position();
    in.require((long) rows * rowBytes);
    Path plain = in.plainFile();
    this.file = plain == null ? Path.of("") : plain;
    if (plain != null && rows > blockRows) {
      in.pass((long) rows * rowBytes);
    } else {
      for (long row = 0; row < rows; row += blockRows) {
        kept.add(ByteBuffer.wrap(in.readBytes(Math.min(blockRows, rows - row) * rowBytes)));
      }
    }
  }

  static void checkShape(KaldiInput in, long rows, long columns) {
    if (rows < 0
        || rows > Integer.MAX_VALUE
        || columns < (rows > 0 ? 1 : 0)
        || columns > MAX_COLUMNS) {
      throw in.error("a matrix cannot have " + rows + " rows and " + columns + " columns");
    }
  }

  static void floats(ByteBuffer row, float[] out, int count) {
    row.asFloatBuffer().get(out, 0, count);
  }

  static void doubles(ByteBuffer row, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = (float) row.getDouble();
    }
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public void read(int row, float[] out) {
    int index = Objects.checkIndex(row, rows) / blockRows;
    ByteBuffer bytes = kept.isEmpty() ? load(index) : kept.get(index);
    bytes.order(ByteOrder.LITTLE_ENDIAN).position(row % blockRows * rowBytes);
    decoder.decode(bytes, out, columns);
  }

  private ByteBuffer load(int index) {
    if (index != loaded) {
      if (block.capacity() == 0) {
        block = ByteBuffer.allocate(blockRows * rowBytes);
      }
      loaded = -1;
      block.clear().limit(Math.min(blockRows, rows - index * blockRows) * rowBytes);
      long start = offset + (long) index * block.capacity();
      try (FileChannel channel = FileChannel.open(file)) {
        while (block.hasRemaining()) {
          if (channel.read(block, start + block.position()) < 0) {
            throw new EOFException();
          }
        }
      } catch (IOException e) {
        throw IoErrors.of(file, e);
      }
      loaded = index;
    }
    return block;
  }
}
