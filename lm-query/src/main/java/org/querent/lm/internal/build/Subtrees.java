package org.querent.lm.internal.build;

import java.nio.ByteBuffer;
import java.util.List;
import org.querent.lm.internal.compact.Keys;

/**
 * Encodes the blocks of all contexts that start with a range of words, depth first. All words but
 * the first are known by their keys.
 */
final class Subtrees {
  private final BitBuffer out;
  private final int levels;

  /**
   * At each level, the n-grams that its blocks hold. A merge's {@code shared} is kept as the number
   * of leading words that its n-gram has in common with the path of the walk.
   */
  private final Merge[] merges;

  private final BlockWriter[] writers;
  private final Tally tally;

  Subtrees(Plan plan, int fromWord, int toWord, BitBuffer out) {
    this.out = out;
    levels = plan.order() - 1;
    tally = new Tally(plan.order());
    merges = new Merge[levels];
    writers = new BlockWriter[levels];
    ByteBuffer transfer = Run.buffer(plan.readLongs());
    for (int level = 0; level < levels; level++) {
      RecordLayout layout = new RecordLayout(level + 2, plan.keys());
      merges[level] = new Merge(layout, plan.runs(), fromWord, toWord, transfer);
      writers[level] = new BlockWriter(plan, level);
    }
  }

  /**
   * What all ranges share.
   *
   * @param readLongs how much of a run to hold at a time
   * @param spareShare the spare slots for each entry of a large block
   */
  record Plan(
      int order,
      Keys keys,
      List<Run> runs,
      int readLongs,
      float spareShare,
      ValueCoder probabilities,
      ValueCoder backoffs) {}

  Tally tally() {
    return tally;
  }

  /** Writes all blocks under the next word of the range, and returns the link to its own. */
  long write(int word, float backoff) {
    return enter(0, word, backoff);
  }

  /** Extends the path, which has {@code level} words, and writes the block of the result. */
  private long enter(int level, int word, float backoff) {
    if (level == levels) {
      return 0;
    }
    for (int i = level; i < levels; i++) {
      if (merges[i].shared == level && merges[i].words[level] == word) {
        merges[i].shared++;
      }
    }
    BlockWriter block = writers[level];
    for (int child = nextChild(level); child != Integer.MAX_VALUE; child = nextChild(level)) {
      addChild(level, child, block);
    }
    return block.isEmpty() && backoff == 0 ? 0 : block.write(backoff, out);
  }

  /** The least word that follows the path in an n-gram of any length. */
  private int nextChild(int level) {
    int least = Integer.MAX_VALUE;
    for (int i = level; i < levels; i++) {
      if (merges[i].shared > level) {
        least = Math.min(least, merges[i].words[level + 1]);
      }
    }
    return least;
  }

  private void addChild(int level, int word, BlockWriter block) {
    Merge merge = merges[level];
    float probability = Float.NaN;
    float backoff = 0;
    if (merge.shared > level && merge.words[level + 1] == word) {
      tally.counts[level + 1]++;
      while (true) {
        probability = merge.probability;
        backoff = merge.backoff;
        merge.advance();
        if (merge.shared < merge.words.length) {
          break;
        }
        tally.repeat(merge.words);
      }
    }
    block.add(word, probability, enter(level + 1, word, backoff));
  }
}
