package org.querent.decoder.internal.compile;

import static org.querent.wfst.Fst.EPSILON;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.internal.SequenceTable;

/**
 * L: phones in, words out, with any number of fillers between and around the words.
 *
 * <p>G may back off after a word but not after a filler. Backing off first costs the same, and two
 * orders would be two paths for the search to follow.
 */
final class LexiconFst {
  private static final int AFTER_WORD = 0;
  private static final int AFTER_FILLER = 1;

  private static final float DUE_FIRST = 6;

  private LexiconFst() {}

  /** The lexicon of words that have these pronunciations, by label. */
  static Fst of(List<List<Pronunciation>> pronunciations, PhoneSet phones, GraphOptions options) {
    FstBuilder l = new FstBuilder().ensureStates(2).setStart(AFTER_WORD);
    for (int state : new int[] {AFTER_WORD, AFTER_FILLER}) {
      l.setFinal(state, 0).addArc(state, Disambiguation.SLOT, Disambiguation.SLOT, 0, state);
      for (int filler = phones.silence(); filler < phones.size(); filler++) {
        float cost = filler == phones.silence() ? options.silenceCost() : options.noiseCost();
        if (Float.isFinite(cost)) {
          l.addArc(state, filler, EPSILON, cost, AFTER_FILLER);
        }
      }
    }
    l.addArc(AFTER_WORD, Disambiguation.BACK_OFF, Disambiguation.BACK_OFF, 0, AFTER_WORD);

    forEach(
        pronunciations,
        phones::inWord,
        (word, inputs, cost) ->
            addWord(l, word, inputs, cost, 0, AFTER_WORD, AFTER_WORD, AFTER_FILLER));
    return l.build();
  }

  /**
   * Takes any one of {@code words}, whose labels count from 1, and then ends. In a graph a word's
   * cost falls due as it parts from thousands of others. Here it has few to part from, and all at
   * once would put it out of the beam, so what is above {@link #DUE_FIRST} is spread over it.
   */
  static Fst singleWords(List<List<Pronunciation>> words, UnaryOperator<int[]> inWord) {
    FstBuilder l = new FstBuilder().ensureStates(2).setStart(0).setFinal(1, 0);
    forEach(
        words,
        inWord,
        (word, inputs, cost) -> {
          float later = Math.max(0, cost - DUE_FIRST) / inputs.size();
          addWord(l, word + 1, inputs, cost - later * (inputs.size() - 1), later, 1, 0);
        });
    return l.build();
  }

  private interface Entries {
    void add(int word, IntArrayList inputs, float cost);
  }

  /** Gives each pronunciation's inputs, with a symbol after those that sound the same. */
  private static void forEach(
      List<List<Pronunciation>> pronunciations, UnaryOperator<int[]> inWord, Entries entries) {
    SequenceTable sounds = new SequenceTable();
    int[] sharers = new int[pronunciations.stream().mapToInt(List::size).sum()];
    pronunciations.forEach(all -> all.forEach(one -> sharers[sounds.intern(one.phones())]++));
    int[] marked = new int[sharers.length];
    for (int word = 0; word < pronunciations.size(); word++) {
      for (Pronunciation pronunciation : pronunciations.get(word)) {
        IntArrayList inputs = IntArrayList.wrap(inWord.apply(pronunciation.phones()));
        int sound = sounds.intern(pronunciation.phones());
        if (sharers[sound] > 1) {
          inputs.add(Disambiguation.homophone(marked[sound]++));
        }
        entries.add(word, inputs, pronunciation.cost());
      }
    }
  }

  /** The word comes on the first arc, so that composition with G meets no dead end. */
  private static void addWord(
      FstBuilder l,
      int word,
      IntArrayList inputs,
      float cost,
      float later,
      int target,
      int... sources) {
    int state = inputs.size() > 1 ? l.addState() : target;
    for (int source : sources) {
      l.addArc(source, inputs.getInt(0), word, cost, state);
    }
    for (int i = 1; i < inputs.size(); i++) {
      int next = i + 1 < inputs.size() ? l.addState() : target;
      l.addArc(state, inputs.getInt(i), EPSILON, later, next);
      state = next;
    }
  }
}
