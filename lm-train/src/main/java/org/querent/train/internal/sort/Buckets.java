package org.querent.train.internal.sort;

import java.util.Arrays;

/** Records on disk, in one tape for each range of the word at one position. */
public final class Buckets {
  private final Packing packing;
  private final Ranges ranges;
  private final Tape[] tapes;

  public Buckets(Workspace workspace, Packing packing, Ranges ranges) {
    this.packing = packing;
    this.ranges = ranges;
    tapes = new Tape[ranges.size()];
    Arrays.setAll(tapes, range -> new Tape(workspace));
  }

  public Packing packing() {
    return packing;
  }

  public Ranges ranges() {
    return ranges;
  }

  public Tape tape(int range) {
    return tapes[range];
  }

  /** One thread's open blocks. */
  public final class Writer {
    private final Tape.Writer[] writers =
        Arrays.stream(tapes).map(tape -> tape.new Writer()).toArray(Tape.Writer[]::new);

    /** Adds a record to the bucket of its first word. */
    public void add(int[] words, long value) {
      writers[ranges.of(words[0])].add(packing, words, value);
    }

    void copy(long[] records, int at, int position) {
      writers[ranges.of(packing.word(records, at, position))].copy(records, at, packing.width());
    }

    public void flush() {
      Arrays.stream(writers).forEach(Tape.Writer::flush);
    }
  }
}
