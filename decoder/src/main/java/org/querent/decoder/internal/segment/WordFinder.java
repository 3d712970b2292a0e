package org.querent.decoder.internal.segment;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.querent.decoder.internal.segment.Characters.Kind;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.wfst.internal.PairTable;

/** Lists the words, known or not, that can begin at a place of a text. Threads share it. */
final class WordFinder {
  /** The characters of the longest word that is found in the vocabulary. */
  static final int LONGEST = 64;

  /** The characters of the longest unknown word. */
  static final int LONGEST_UNKNOWN = 24;

  /** In place of a word id: a sign that the model lacks, which passes it by. */
  static final int SIGN = -1;

  /** What a word costs for a capital after a small letter, unless the model spells it so. */
  private static final float HUMP = 8;

  /** Enough that an apostrophe or a hyphen stays inside a word that the model knows. */
  private static final float SIGN_COST = 12;

  private static final int ROOT = 0;
  private static final int NO_WORD = -2;

  private final Vocabulary vocabulary;
  private final float unknownCost;
  private final SpellingModel spelling;

  /** A node is a pair of its parent and a symbol. */
  private final PairTable trie = new PairTable();

  /** For each node, the most probable of the words that differ only in letter case. */
  private final IntArrayList wordAt = IntArrayList.of(NO_WORD);

  private final BitSet hasSeveral = new BitSet();

  /** The words that begin at one place, by their length. */
  static final class Row {
    /** The word's id in the model, or {@link #SIGN}. */
    final int[] words = new int[LONGEST + 1];

    /** What it costs beside the LM's score; infinite where there is no word. */
    final float[] costs = new float[LONGEST + 1];
  }

  WordFinder(LanguageModel model, float unknownCost) {
    this.vocabulary = model.vocabulary();
    this.unknownCost = unknownCost;
    SpellingModel.Counts counts = new SpellingModel.Counts();
    trie.intern(-1, 0);
    for (int id = 0; id < vocabulary.size(); id++) {
      if (id == vocabulary.unknown()
          || id == vocabulary.sentenceStart()
          || id == vocabulary.sentenceEnd()) {
        continue;
      }
      Characters word = new Characters(vocabulary.word(id));
      int node = insert(word);
      int rival = wordAt.getInt(node);
      if (rival == NO_WORD) {
        counts.add(word);
      } else {
        hasSeveral.set(node);
      }
      if (rival == NO_WORD || unigram(model, id) > unigram(model, rival)) {
        wordAt.set(node, id);
      }
    }
    spelling = new SpellingModel(counts);
  }

  static float unigram(LanguageModel model, int word) {
    LmState empty = model.newState();
    return model.score(empty, word, empty);
  }

  /** Fills in the words that begin at {@code from} and end by {@code end}. There is always one. */
  void find(Characters text, int from, int end, Row row) {
    Arrays.fill(row.costs, Float.POSITIVE_INFINITY);
    int room = 1;
    while (room < LONGEST && from + room < end && !text.followsSpace(from + room)) {
      room++;
    }
    int unknown = longestUnknown(text, from, Math.min(room, LONGEST_UNKNOWN));
    spelling.spell(text, from, unknown, row.costs);
    float humps = 0;
    int node = ROOT;
    for (int length = 1; length <= room && (node >= 0 || length <= unknown); length++) {
      int last = from + length - 1;
      humps += length > 1 && text.isHump(last) ? HUMP : 0;
      node = node < 0 ? node : trie.find(node, text.symbol(last));
      if (node >= 0 && wordAt.getInt(node) != NO_WORD) {
        boolean caseMatters = humps > 0 || hasSeveral.get(node);
        int exact = caseMatters ? vocabulary.id(text.text(from, last + 1)) : vocabulary.unknown();
        row.words[length] = exact == vocabulary.unknown() ? wordAt.getInt(node) : exact;
        row.costs[length] = exact == vocabulary.unknown() ? humps : 0;
      } else if (text.kind(last) != Kind.SIGN) {
        row.words[length] = vocabulary.unknown();
        row.costs[length] += unknownCost + humps;
      } else {
        row.words[length] = SIGN;
        row.costs[length] = length == 1 ? SIGN_COST : Float.POSITIVE_INFINITY;
      }
    }
  }

  /** A run of one kind of character. One of letters may hold apostrophes. */
  private static int longestUnknown(Characters text, int from, int room) {
    Kind kind = text.kind(from);
    int length = 0;
    while (kind != Kind.SIGN
        && length < room
        && (text.kind(from + length) == kind
            || (kind == Kind.LETTER && text.symbol(from + length) == '\''))) {
      length++;
    }
    return length;
  }

  private int insert(Characters word) {
    int node = ROOT;
    for (int i = 0; i < word.count(); i++) {
      node = trie.intern(node, word.symbol(i));
      if (node == wordAt.size()) {
        wordAt.add(NO_WORD);
      }
    }
    return node;
  }
}
