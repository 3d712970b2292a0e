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

  /** For each level, the entries of the current block: the key above the slot. */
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
      int backoff = link == 0 ? 0 : trie.backoff(level, trie.head(link, level));
      visitor.visit(
          ngram, length, Float.intBitsToFloat(probability), Float.intBitsToFloat(backoff));
    }
  }

  private void descend(int level, long link) {
    long head = trie.head(link, level);
    int slots = Blocks.slots((int) link & Blocks.CLASS_MASK);
    int count = 0;
    for (int slot = 0; slot < slots; slot++) {
      long key = trie.key(trie.bits(trie.entry(link, level, head, slot)));
      if (key != 0) {
        if (count == sorted[level].length) {
          sorted[level] = Arrays.copyOf(sorted[level], 2 * count + 1);
        }
        sorted[level][count++] = (key << 32) | slot;
      }
    }
    long[] entries = sorted[level];
    Arrays.sort(entries, 0, count);
    for (int i = 0; i < count; i++) {
      long entry = trie.entry(link, level, head, (int) entries[i]);
      long child = trie.child(link, head, entry, trie.bits(entry));
      enter(level + 1, (int) (entries[i] >>> 32) - 1, trie.probability(level, head, entry), child);
    }
  }
}
