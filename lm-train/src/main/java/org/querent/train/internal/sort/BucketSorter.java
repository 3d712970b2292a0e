package org.querent.train.internal.sort;

/** Sorts tapes of any size within one thread's share of the memory. */
public final class BucketSorter {
  /** Receives the sorted records piece by piece. Equal words may span two pieces. */
  @FunctionalInterface
  public interface Sink {
    void accept(long[] records, int length);
  }

  private final Workspace workspace;
  private final Packing packing;
  private final long[] block;
  private long[] records = {};
  private long[] spare = {};

  public BucketSorter(Workspace workspace, Packing packing) {
    this.workspace = workspace;
    this.packing = packing;
    block = new long[workspace.blockLongs()];
  }

  /** Uses up {@code tape}. Records with the same words come in no set order. */
  public void sort(Tape tape, Sink sink) {
    sort(tape, 0, sink);
  }

  /** All records agree in the words before {@code position}. */
  private void sort(Tape tape, int position, Sink sink) {
    if (tape.longs() <= workspace.sortLongs()) {
      sortInMemory(tape, sink);
    } else if (position == packing.words()) {
      for (int i = 0; i < tape.blocks(); i++) {
        sink.accept(block, tape.take(i, block, 0));
      }
    } else {
      Ranges ranges = rangesAt(tape, position);
      if (ranges.size() == 1) {
        sort(tape, position + 1, sink);
        return;
      }
      Buckets parts = scatter(tape, position, ranges);
      for (int range = 0; range < ranges.size(); range++) {
        sort(parts.tape(range), position, sink);
      }
    }
  }

  private void sortInMemory(Tape tape, Sink sink) {
    if (records.length < tape.longs()) {
      int size = (int) Math.min(workspace.sortLongs(), tape.longs() + tape.longs() / 4);
      // The old arrays must be free before the new ones are made.
      records = spare = block;
      records = new long[size];
      spare = new long[size];
    }
    int length = 0;
    for (int i = 0; i < tape.blocks(); i++) {
      length += tape.take(i, records, length);
    }
    sink.accept(RadixSort.sort(packing, records, spare, length), length);
  }

  private Ranges rangesAt(Tape tape, int position) {
    long[] weights = new long[packing.vocabularySize() + 1];
    for (int i = 0; i < tape.blocks(); i++) {
      int length = tape.read(i, block, 0);
      for (int at = 0; at < length; at += packing.width()) {
        weights[packing.word(block, at, position) + 1]++;
      }
    }
    return new Ranges(weights, packing.width(), workspace);
  }

  private Buckets scatter(Tape tape, int position, Ranges ranges) {
    Buckets parts = new Buckets(workspace, packing, ranges);
    Buckets.Writer writer = parts.new Writer();
    for (int i = 0; i < tape.blocks(); i++) {
      int length = tape.take(i, block, 0);
      for (int at = 0; at < length; at += packing.width()) {
        writer.copy(block, at, position);
      }
    }
    writer.flush();
    return parts;
  }
}
