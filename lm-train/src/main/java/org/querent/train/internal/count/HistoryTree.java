package org.querent.train.internal.count;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.querent.train.internal.sort.Tape;
import org.querent.train.internal.sort.Workspace;

/**
 * The kept n-grams of one bucket on disk, by history. Counting finishes children before their
 * parent and smoothing needs the parent first, so each depth has a tape of its own.
 *
 * <p>A history is a long for each follower, with the count above the word; a negative long with the
 * number of children and the history's oldest word; and the dropped mass, if there is any. A count
 * too large for its long is 0 there, and follows it.
 */
public final class HistoryTree {
  /** Receives each history after its parent, in ascending order of {@link History#backwards}. */
  @FunctionalInterface
  public interface Visitor {
    void visit(History history);
  }

  /** One history and its kept followers. The object is reused. */
  public static final class History {
    /** Its words from the newest. */
    public final int[] backwards;

    public int length;
    public int followers;
    public int[] words = {};
    public long[] counts = {};

    /** The sum of the counts of the followers that were not kept. */
    public long dropped;

    private History(int order) {
      backwards = new int[order];
    }
  }

  private static final int WORD_BITS = 31;
  private static final long WORD_MASK = (1L << WORD_BITS) - 1;
  private static final long HAS_DROPPED = 1L << 62;

  /** By the history's length less one. */
  private final Tape[] tapes;

  HistoryTree(int order, Workspace workspace) {
    tapes = new Tape[order - 1];
    Arrays.setAll(tapes, depth -> new Tape(workspace));
  }

  /** Writes the histories of one length, each after its followers. */
  final class Writer {
    private final Tape.Writer out;

    Writer(int length) {
      out = tapes[length - 1].new Writer();
    }

    void follower(int word, long count) {
      if (count <= Integer.MAX_VALUE) {
        out.add((count << WORD_BITS) | word);
      } else {
        out.add(word);
        out.add(count);
      }
    }

    void history(int oldestWord, int children, long dropped) {
      long mark = dropped > 0 ? Long.MIN_VALUE | HAS_DROPPED : Long.MIN_VALUE;
      out.add(mark | ((long) children << WORD_BITS) | oldestWord);
      if (dropped > 0) {
        out.add(dropped);
      }
    }

    void flush() {
      out.flush();
    }
  }

  /** Visits all histories. This can be done once. */
  public void walk(Visitor visitor) {
    Tape.Reader[] readers =
        Arrays.stream(tapes).map(tape -> tape.new Reader()).toArray(Tape.Reader[]::new);
    History history = new History(tapes.length);
    int[] childrenLeft = new int[tapes.length + 1];
    for (int length = 1; length > 1 || readers[0].hasNext(); ) {
      history.length = length;
      childrenLeft[length] = read(readers[length - 1], history);
      visitor.visit(history);
      while (length > 0 && childrenLeft[length] == 0) {
        length--;
      }
      childrenLeft[length++]--;
    }
  }

  /** Returns the number of children. */
  private static int read(Tape.Reader in, History history) {
    int size = 0;
    long entry = in.next();
    for (; entry >= 0; entry = in.next()) {
      if (size == history.words.length) {
        history.words = IntArrays.grow(history.words, size + 1);
        history.counts = LongArrays.ensureCapacity(history.counts, history.words.length);
      }
      history.words[size] = (int) (entry & WORD_MASK);
      history.counts[size++] = entry > WORD_MASK ? entry >>> WORD_BITS : in.next();
    }
    history.followers = size;
    history.backwards[history.length - 1] = (int) (entry & WORD_MASK);
    history.dropped = (entry & HAS_DROPPED) == 0 ? 0 : in.next();
    return (int) ((entry >>> WORD_BITS) & WORD_MASK);
  }
}
