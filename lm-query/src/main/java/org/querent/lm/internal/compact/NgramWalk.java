package org.querent.lm.internal.compact;

import java.util.Arrays;
import org.querent.lm.internal.NgramSource;

/** Lists the n-grams of one length, sorted by word ids, as the strictest ARPA readers want them. */
final class NgramWalk {
  private final Trie trie;
  private final int words;
  private final int length;
  private final NgramSource.Visitor visitor;
  private final int[] ngram;

  /** For each level, the entries of the current block: the word above the slot. */
  private final long[][] sorted;

  NgramWalk(Trie trie, int words, int length, NgramSource.Visitor visitor) {
    this.trie = trie;
    this.words = words;
    this.length = length;
    this.visitor = visitor;
    ngram = new int[length];
    sorted = new long[length][0];
  }

  void run() {
    for (int word = 0; word < words; word++) {
      enter(0, word, trie.unigramProbability(word), trie.unigramLink(word));
    }
  }

  private void enter(int level, int word, int probability, long link) {
    ngram[level] = word;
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
    int count = 0;
    int previous = -1;
    for (int slot = 0; slot < Blocks.slots(link); slot++) {
      int word = trie.word(trie.entry(link, slot));
      if (word != previous) {
        if (count == sorted[level].length) {
          sorted[level] = Arrays.copyOf(sorted[level], 2 * count + 1);
        }
        sorted[level][count++] = ((long) word << 32) | slot;
        previous = word;
      }
    }
    long[] entries = sorted[level];
    Arrays.sort(entries, 0, count);
    for (int i = 0; i < count; i++) {
      long entry = trie.entry(link, (int) entries[i]);
      int word = (int) (entries[i] >>> 32);
      enter(level + 1, word, trie.probability(level, entry), trie.child(level, link, entry));
    }
  }
}
