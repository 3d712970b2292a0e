package org.querent.lm.internal.foreign;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.List;
import org.querent.io.internal.MappedFile;
import org.querent.lm.internal.NgramSource;

/**
 * Lists the n-grams of a KenLM or Sphinx trie. It follows the pointers, because the counts in a
 * Sphinx header include records that were never filled.
 *
 * @param levels unigrams first
 * @param scale turns the stored logarithms into log10
 */
record TrieNgrams(MappedFile file, List<TrieLevel> levels, List<String> words, double scale)
    implements NgramSource {
  @Override
  public int order() {
    return levels.size();
  }

  @Override
  public List<Long> expectedCounts() {
    return levels.stream().map(TrieLevel::size).toList();
  }

  @Override
  public void forEach(Visitor visitor) {
    int[] ngram = new int[order()];
    for (int length = 1; length <= order(); length++) {
      // Families must follow each other, or a corrupt file could list the same ones without end.
      long[] passed = new long[length];
      walk(0, 0, words.size(), length, ngram, passed, visitor);
    }
  }

  private void walk(
      int depth, long begin, long end, int length, int[] ngram, long[] passed, Visitor visitor) {
    TrieLevel level = levels.get(depth);
    level.checkFamily(begin, end);
    level.checkFamily(passed[depth], begin);
    passed[depth] = end;
    LongSet repeated = depth == 0 ? LongSets.emptySet() : repeated(level, begin, end);
    for (long i = begin; i < end; i++) {
      if (repeated.contains(i)) {
        continue;
      }
      int word = depth == 0 ? (int) i : level.word(i);
      if (word < 0 || word >= words.size()) {
        throw Layout.corrupt(file, level.offset(i), "there is no word " + word);
      }
      ngram[length - 1 - depth] = word;
      if (depth + 1 < length) {
        walk(
            depth + 1,
            level.firstChild(i),
            level.firstChild(i + 1),
            length,
            ngram,
            passed,
            visitor);
      } else {
        float probability = (float) (level.probability(i) * scale);
        float backoff = length == order() ? 0 : (float) (level.backoff(i) * scale);
        Weights.check(file, level.offset(i), probability, backoff);
        // Adding zero drops the sign of a zero, in which KenLM keeps a flag.
        visitor.visit(ngram, length, Math.min(probability, 0) + 0f, backoff + 0f);
      }
    }
  }

  /**
   * The records whose word comes again later in the family. Sphinx's writer lets a few n-grams slip
   * to the front of the next family, as in the models that it ships, so the last record is right.
   */
  private static LongSet repeated(TrieLevel level, long begin, long end) {
    long sorted = begin + 1;
    while (sorted < end && level.word(sorted - 1) < level.word(sorted)) {
      sorted++;
    }
    if (sorted >= end) {
      return LongSets.emptySet();
    }
    IntSet seen = new IntOpenHashSet();
    LongSet repeated = new LongOpenHashSet();
    for (long i = end - 1; i >= begin; i--) {
      if (!seen.add(level.word(i))) {
        repeated.add(i);
      }
    }
    return repeated;
  }
}
