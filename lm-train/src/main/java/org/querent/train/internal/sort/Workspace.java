package org.querent.train.internal.sort;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.UUID;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;

/**
 * The memory and the disk space of one job. The disk space is a single file of equal blocks, which
 * are used again once they have been read; the system removes it however the process ends.
 */
public final class Workspace implements AutoCloseable {
  private static final int MIN_BLOCK_LONGS = 1 << 7;
  private static final int MAX_BLOCK_LONGS = 1 << 13;
  private static final int MIN_BUCKETS = 8;
  private static final int USUAL_BUCKETS = 256;
  private static final int MAX_BUCKETS = 4096;
  private static final int MAX_SORT_LONGS = 1 << 30;

  private final Path folder;
  private final FileChannel file;
  private final long quarterLongs;
  private final int blockLongs;
  private final ThreadLocal<ByteBuffer> transfer;
  private final IntArrayList free = new IntArrayList();
  private int blocks;

  /**
   * Of each thread's share of the memory, a quarter holds the open blocks of the buckets, and two
   * quarters the records of a sort and their copy.
   */
  public Workspace(Path folder, long memory, int threads) {
    this.folder = folder;
    quarterLongs = memory / threads / 4 / Long.BYTES;
    blockLongs =
        Integer.highestOneBit(
            clamp(quarterLongs / USUAL_BUCKETS, MIN_BLOCK_LONGS, MAX_BLOCK_LONGS));
    transfer =
        ThreadLocal.withInitial(
            () ->
                ByteBuffer.allocateDirect(blockLongs * Long.BYTES).order(ByteOrder.nativeOrder()));
    try {
      Path path = folder.resolve(".querent-" + UUID.randomUUID() + ".partial");
      file = FileChannel.open(path, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The most longs in a block. */
  public int blockLongs() {
    return blockLongs;
  }

  /** The most buckets that one thread may fill at a time. */
  int maxBuckets() {
    return clamp(quarterLongs / blockLongs, MIN_BUCKETS, MAX_BUCKETS);
  }

  /** The most longs that one thread may sort in memory. */
  int sortLongs() {
    return clamp(quarterLongs, blockLongs, MAX_SORT_LONGS);
  }

  /** Stores {@code data[0, length)} and returns the number of its block. */
  int write(long[] data, int length) {
    int block = allocate();
    ByteBuffer bytes = transfer.get().clear().limit(length * Long.BYTES);
    bytes.asLongBuffer().put(data, 0, length);
    try {
      while (bytes.hasRemaining()) {
        file.write(bytes, offset(block) + bytes.position());
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return block;
  }

  void read(int block, long[] into, int at, int length) {
    ByteBuffer bytes = transfer.get().clear().limit(length * Long.BYTES);
    try {
      while (bytes.hasRemaining()) {
        if (file.read(bytes, offset(block) + bytes.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    bytes.flip().asLongBuffer().get(into, at, length);
  }

  synchronized void release(int block) {
    free.push(block);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private synchronized int allocate() {
    return free.isEmpty() ? blocks++ : free.popInt();
  }

  private long offset(int block) {
    return (long) block * blockLongs * Long.BYTES;
  }

  private QuerentException failure(IOException e) {
    return new QuerentException(
        folder,
        "cannot sort in this folder",
        IoErrors.describe(e) + "; choose another with --temp");
  }

  private static int clamp(long value, int least, int most) {
    return (int) Math.max(least, Math.min(most, value));
  }
}
