package org.querent.decoder.internal.compile;

import static org.querent.wfst.Fst.EPSILON;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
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

  private LexiconFst() {}

  static Fst of(GraphWords words, PhoneSet phones, GraphOptions options) {
    FstBuilder l = new FstBuilder().ensureStates(2).setStart(AFTER_WORD);
    for (int state : new int[] {AFTER_WORD, AFTER_FILLER}) {
      l.setFinal(state, 0);
      for (int filler = phones.silence(); filler < phones.size(); filler++) {
        float cost = filler == phones.silence() ? options.silenceCost() : options.noiseCost();
        if (Float.isFinite(cost)) {
          l.addArc(state, filler, EPSILON, cost, AFTER_FILLER);
        }
      }
    }
    l.addArc(AFTER_WORD, Disambiguation.BACK_OFF, Disambiguation.BACK_OFF, 0, AFTER_WORD);

    List<List<Pronunciation>> pronunciations = words.pronunciations();
    SequenceTable sounds = new SequenceTable();
    int[] sharers = new int[pronunciations.stream().mapToInt(List::size).sum()];
    pronunciations.forEach(all -> all.forEach(one -> sharers[sounds.intern(one.phones())]++));
    int[] marked = new int[sharers.length];
    for (int word = 1; word < pronunciations.size(); word++) {
      for (Pronunciation pronunciation : pronunciations.get(word)) {
        IntArrayList inputs = IntArrayList.wrap(phones.inWord(pronunciation.phones()));
        int sound = sounds.intern(pronunciation.phones());
        if (sharers[sound] > 1) {
          inputs.add(Disambiguation.homophone(marked[sound]++));
        }
        addWord(l, word, inputs, pronunciation.cost());
      }
    }
    return l.build();
  }

  /** The word comes on the first arc, so that composition with G meets no dead end. */
  private static void addWord(FstBuilder l, int word, IntArrayList inputs, float cost) {
    int state = inputs.size() > 1 ? l.addState() : AFTER_WORD;
    l.addArc(AFTER_WORD, inputs.getInt(0), word, cost, state);
    l.addArc(AFTER_FILLER, inputs.getInt(0), word, cost, state);
    for (int i = 1; i < inputs.size(); i++) {
      int next = i + 1 < inputs.size() ? l.addState() : AFTER_WORD;
      l.addArc(state, inputs.getInt(i), EPSILON, 0, next);
      state = next;
    }
  }
}
