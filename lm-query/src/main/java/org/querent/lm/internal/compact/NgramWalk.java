package org.querent.lm.internal.compact;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Objects;
import org.querent.lm.internal.NgramSource;

/** Lists the n-grams of one length, sorted by word ids, as the strictest ARPA readers want them. */
final class NgramWalk {
  private final Trie trie;
  private final int words;
  private final int length;
  private final NgramSource.Visitor visitor;
  private final int[] ngram;

  /** For each level, the entries of the current block: the word above the slot. */
  private final LongArrayList[] sorted;

  NgramWalk(Trie trie, int words, int length, NgramSource.Visitor visitor) {
    this.trie = trie;
    this.words = words;
    this.length = length;
    this.visitor = visitor;
    ngram = new int[length];
    sorted = new LongArrayList[length];
    Arrays.setAll(sorted, level -> new LongArrayList());
  }

  void run() {
    for (int word = 0; word < words; word++) {
      enter(0, word, trie.unigramProbability(word), trie.unigramLink(word));
    }
  }

  private void enter(int level, int word, int probability, long link) {
    ngram[level] = Objects.checkIndex(word, words);
    if (level + 1 < length) {
      if (link != 0) {
        descend(level, link);
      }
    } else if (probability != Blocks.ABSENT) {
      int backoff = link == 0 ? 0 : trie.backoff(level, link);
      visitor.visit(
          ngram, length, Float.intBitsToFloat(probability), Float.intBitsToFloat(backoff));
    }
  }

  private void descend(int level, long link) {
    sorted[level].clear();
    trie.forEachEntry(link, sorted[level]::add);
    long[] entries = sorted[level].elements();
    int count = sorted[level].size();
    Arrays.sort(entries, 0, count);
    for (int i = 0; i < count; i++) {
      long entry = trie.entry(link, (int) entries[i]);
      int word = (int) (entries[i] >>> 32);
      enter(level + 1, word, trie.probability(level, entry), trie.child(level, link, entry));
    }
  }
}
