package org.querent.lm.internal.foreign;

import java.util.List;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.Listable;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.StoredModel;

/**
 * Queries a const-arpa file in place. The file has no back-off links, so a state carries them: slot
 * i holds the node of the last i + 1 words, or 0 if they cannot matter. A query then takes one
 * search for each order, and never walks from the root.
 */
final class ConstArpaModel implements StoredModel, Listable {
  private final ConstArpaFile trie;
  private final ConstArpaVocabulary vocabulary;
  private final int slots;

  ConstArpaModel(ConstArpaFile trie, ConstArpaVocabulary vocabulary) {
    this.trie = trie;
    this.vocabulary = vocabulary;
    slots = trie.order - 1;
  }

  @Override
  public int order() {
    return trie.order;
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary;
  }

  @Override
  public LmState newState() {
    return new LmState(slots);
  }

  @Override
  public void beginSentence(LmState state) {
    for (int slot = 0; slot < slots; slot++) {
      state.set(slot, 0);
    }
    score(state, vocabulary.sentenceStart(), state);
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    int symbol = vocabulary.symbol(word);
    float total = 0;
    int matched = 0;
    // From the longest history down, so that a slot is read before it is written.
    for (int slot = slots - 1; slot >= 0; slot--) {
      long history = in.get(slot);
      long child = history == 0 ? 0 : trie.child(history, symbol);
      long node = child == 0 ? 0 : trie.node(history, child);
      if (matched == 0 && child != 0) {
        total += node == 0 ? trie.leafProbability(child) : trie.logProbability(node);
        matched = slot + 2;
      } else if (matched == 0 && history != 0) {
        total += trie.backoff(history);
      }
      if (slot + 1 < slots) {
        out.set(slot + 1, node);
      }
    }
    long unigram = symbol == ConstArpaVocabulary.NONE ? 0 : trie.unigram(symbol);
    if (matched == 0) {
      total += unigram == 0 ? UNKNOWN_FLOOR : trie.logProbability(unigram);
      matched = 1;
    }
    if (slots > 0) {
      out.set(0, unigram != 0 && matters(unigram) ? unigram : 0);
    }
    out.setMatchedLength(matched);
    return Weights.checkScore(trie.file, total);
  }

  /** A longer n-gram has a node only if it matters, but every unigram has one. */
  private boolean matters(long node) {
    return trie.end(node) > ConstArpaFile.begin(node) || trie.backoff(node) != 0;
  }

  @Override
  public NgramSource ngrams() {
    return new ConstArpaNgrams(trie, vocabulary);
  }

  @Override
  public boolean hasUnknown() {
    return vocabulary.symbol(vocabulary.unknown()) != ConstArpaVocabulary.NONE;
  }

  @Override
  public List<MappedFile> mappings() {
    return List.of(trie.file);
  }
}
