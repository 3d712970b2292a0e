package org.querent.lm.internal.foreign;

import java.util.List;
import org.querent.lm.internal.NgramSource;

/** Lists the n-grams of a const-arpa file, by one walk of its trie for each length. */
record ConstArpaNgrams(ConstArpaFile trie, ConstArpaVocabulary vocabulary) implements NgramSource {
  @Override
  public int order() {
    return trie.order;
  }

  /** Special words that the file lacks have the last ids, and are left out. */
  @Override
  public List<String> words() {
    int size = vocabulary.size();
    while (size > 0 && vocabulary.symbol(size - 1) == ConstArpaVocabulary.NONE) {
      size--;
    }
    return vocabulary.words().subList(0, size);
  }

  @Override
  public void forEach(Visitor visitor) {
    int[] ngram = new int[order()];
    int words = words().size();
    for (int length = 1; length <= order(); length++) {
      long passed = 0;
      for (int id = 0; id < words; id++) {
        ngram[0] = id;
        passed = walk(trie.unigram(vocabulary.symbol(id)), passed, ngram, 1, length, visitor);
      }
    }
  }

  /**
   * Nodes lie in the order of the walk. Insisting on that keeps the links of a corrupt file from
   * leading to the same nodes without end.
   *
   * @param passed the end of the last node that was visited; the new one is returned
   */
  private long walk(long node, long passed, int[] ngram, int depth, int length, Visitor visitor) {
    if (node < passed) {
      throw Layout.corrupt(trie.file, node, "two n-grams overlap");
    }
    long end = trie.end(node);
    if (depth == length) {
      visit(visitor, ngram, length, node, trie.logProbability(node), trie.backoff(node));
      return end;
    }
    long reached = end;
    for (long child = ConstArpaFile.begin(node); child < end; child = ConstArpaFile.next(child)) {
      ngram[depth] = vocabulary.idOfSymbol(trie.symbol(child));
      if (ngram[depth] == ConstArpaVocabulary.NONE) {
        throw Layout.corrupt(trie.file, child, "word " + trie.symbol(child) + " has no unigram");
      }
      long longer = trie.node(node, child);
      if (longer != 0) {
        reached = walk(longer, reached, ngram, depth + 1, length, visitor);
      } else if (depth + 1 == length) {
        visit(visitor, ngram, length, child, trie.leafProbability(child), 0);
      }
    }
    return reached;
  }

  private void visit(
      Visitor visitor, int[] ngram, int length, long offset, float logProbability, float backoff) {
    Weights.check(trie.file, offset, logProbability, backoff);
    visitor.visit(ngram, length, Math.min(logProbability, 0), length < order() ? backoff : 0);
  }
}
