package org.querent.train.internal.sort;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A sequence of longs on disk, in blocks that hold whole records. Several threads may write it, and
 * once they are done, several may read it.
 */
public final class Tape {
  private final Workspace workspace;
  private final IntArrayList blocks = new IntArrayList();
  private final IntArrayList lengths = new IntArrayList();
  private long longs;

  public Tape(Workspace workspace) {
    this.workspace = workspace;
  }

  public int blocks() {
    return blocks.size();
  }

  public long longs() {
    return longs;
  }

  /** Copies a block to {@code into} from {@code at} on, and returns its length. */
  public int read(int block, long[] into, int at) {
    workspace.read(blocks.getInt(block), into, at, lengths.getInt(block));
    return lengths.getInt(block);
  }

  /** As {@link #read}, for the last time: the block's disk space is given back. */
  public int take(int block, long[] into, int at) {
    int length = read(block, into, at);
    workspace.release(blocks.getInt(block));
    return length;
  }

  /** Adds {@code data[0, length)} as one block. */
  public void append(long[] data, int length) {
    int block = workspace.write(data, length);
    synchronized (this) {
      blocks.add(block);
      lengths.add(length);
      longs += length;
    }
  }

  /** One thread's open block. */
  public final class Writer {
    private final long[] buffer = new long[workspace.blockLongs()];
    private int used;

    public void add(long value) {
      buffer[claim(1)] = value;
    }

    public void add(Packing packing, int[] words, long value) {
      packing.pack(words, value, buffer, claim(packing.width()));
    }

    void copy(long[] records, int at, int width) {
      System.arraycopy(records, at, buffer, claim(width), width);
    }

    public void flush() {
      if (used > 0) {
        append(buffer, used);
        used = 0;
      }
    }

    private int claim(int width) {
      if (used + width > buffer.length) {
        flush();
      }
      used += width;
      return used - width;
    }
  }

  /** Reads the tape once from its start, and gives its blocks back. */
  public final class Reader {
    private final long[] buffer = new long[workspace.blockLongs()];
    private int block;
    private int at;
    private int length;

    public boolean hasNext() {
      if (at == length && block < blocks()) {
        length = take(block++, buffer, 0);
        at = 0;
      }
      return at < length;
    }

    public long next() {
      if (!hasNext()) {
        throw new IllegalStateException("the tape has ended");
      }
      return buffer[at++];
    }

    /** After {@link #hasNext}, the next record is in this array at {@link #position}. */
    public long[] buffer() {
      return buffer;
    }

    public int position() {
      return at;
    }

    public void skip(int width) {
      at += width;
    }
  }
}
