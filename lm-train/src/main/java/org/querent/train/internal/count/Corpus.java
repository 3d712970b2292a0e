package org.querent.train.internal.count;

import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.querent.io.Progress;
import org.querent.lm.internal.SpecialWords;
import org.querent.train.internal.sort.Buckets;
import org.querent.train.internal.sort.Tape;
import org.querent.train.internal.sort.Workspace;
import org.querent.train.internal.text.InputFiles;

/**
 * The input on disk, as word ids in the order of their first use. It is read only once, so that it
 * may come from a pipe, and the final ids are known only after that.
 */
abstract class Corpus {
  final int order;
  final Tape tape;
  final List<String> words = new ArrayList<>();

  /** By id, how often each word occurs. */
  long[] counts = {};

  /** One thread looks all words up, and each needless probe costs it two cache misses. */
  private final Object2IntOpenHashMap<String> ids =
      new Object2IntOpenHashMap<>(Hash.DEFAULT_INITIAL_SIZE, Hash.VERY_FAST_LOAD_FACTOR);

  Corpus(int order, Workspace workspace) {
    this.order = order;
    tape = new Tape(workspace);
    ids.defaultReturnValue(-1);
    SpecialWords.ALL.forEach(this::id);
  }

  /** Fills the tape, the words and their counts. */
  abstract void read(InputFiles files, int threads, Progress progress);

  /** About how many keys start with a word. */
  abstract long keys(int word);

  /** Whether a key has a count for its value. If not, each stands for one occurrence. */
  abstract boolean hasCounts();

  /**
   * Writes the keys of one block of the tape: the history backwards, filled up with {@code NONE},
   * and then the last word. With {@code NONE} for that, the key is the history's own.
   *
   * @param finalIds by the ids on the tape
   */
  abstract void writeKeys(long[] block, int length, int[] finalIds, Buckets.Writer out);

  final int id(String word) {
    int id = ids.getInt(word);
    if (id < 0) {
      id = words.size();
      ids.put(word, id);
      words.add(word);
      counts = LongArrays.grow(counts, id + 1);
    }
    return id;
  }
}
