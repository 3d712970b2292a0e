package org.querent.decoder.internal.ctc;

import static org.querent.wfst.Fst.EPSILON;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import org.querent.decoder.internal.compile.Disambiguation;
import org.querent.decoder.internal.ctc.Spelling.Step;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/**
 * L: tokens in, words out. Separators may stand in any number before, between and after the words,
 * and between two words there must be one unless the second begins with an initial piece.
 *
 * <p>Each word ends with a disambiguation symbol, so that its label has been output by then. G may
 * back off there but not after a separator: two orders would be two paths for the search to follow.
 */
final class CtcLexicon {
  /** The key of the slot where any word may begin. */
  static final int SLOT_FOR_ANY = 0;

  /** Its key straight after a word. */
  static final int SLOT_AFTER_WORD = 1;

  private static final int START = 0;
  private static final int AFTER_WORD = 1;
  private static final int AFTER_SEPARATOR = 2;

  private final TokenList tokens;
  private final FstBuilder l = new FstBuilder().ensureStates(3).setStart(START);
  private final Object2IntOpenHashMap<String> homographs = new Object2IntOpenHashMap<>();

  private CtcLexicon(TokenList tokens) {
    this.tokens = tokens;
  }

  /** {@code spellings} are by label. */
  CtcLexicon(TokenList tokens, List<List<Spelling>> spellings) {
    this(tokens);
    for (int state = START; state <= AFTER_SEPARATOR; state++) {
      int slot = Disambiguation.wayOut(state == AFTER_WORD ? SLOT_AFTER_WORD : SLOT_FOR_ANY);
      l.setFinal(state, 0).addArc(state, slot, Disambiguation.SLOT, 0, state);
      if (tokens.separator() != TokenList.NONE) {
        l.addArc(state, Labels.inside(tokens.separator()), EPSILON, 0, AFTER_SEPARATOR);
      }
      if (state != AFTER_SEPARATOR) {
        l.addArc(state, Disambiguation.BACK_OFF, Disambiguation.BACK_OFF, 0, state);
      }
    }
    for (int word = 1; word < spellings.size(); word++) {
      for (Spelling spelling : spellings.get(word)) {
        addWord(word, spelling, AFTER_WORD);
      }
    }
  }

  /** Takes a key of the slot and then any one word. Labels count from 1. */
  static Fst singleWords(TokenList tokens, List<List<Spelling>> spellings) {
    CtcLexicon words = new CtcLexicon(tokens);
    int entry = words.l.addState();
    int end = words.l.addState();
    words.l.setStart(entry).setFinal(end, 0);
    words.l.addArc(entry, Disambiguation.wayIn(SLOT_FOR_ANY), EPSILON, 0, AFTER_SEPARATOR);
    words.l.addArc(entry, Disambiguation.wayIn(SLOT_AFTER_WORD), EPSILON, 0, AFTER_WORD);
    for (int word = 0; word < spellings.size(); word++) {
      for (Spelling spelling : spellings.get(word)) {
        words.addWord(word + 1, spelling, end);
      }
    }
    return words.build();
  }

  /**
   * Lets {@code word} stand for any string of pieces. Its first labels are its own, so that
   * determinization keeps it apart from the other words.
   *
   * @param costs of each token
   */
  void addAnySpelling(int word, float entryCost, float[] costs, float exitCost) {
    int inside = l.addState();
    for (int token : tokens.pieces().toArray()) {
      begin(Labels.firstSpelled(token), word, entryCost + costs[token], inside);
      if (!tokens.isInitial(token)) {
        l.addArc(inside, Labels.inside(token), EPSILON, costs[token], inside);
      }
    }
    l.addArc(inside, Disambiguation.homophone(0), EPSILON, exitCost, AFTER_WORD);
  }

  Fst build() {
    return l.build();
  }

  /** The word comes on the first arc, so that composition with G meets no dead end. */
  private void addWord(int word, Spelling spelling, int target) {
    int before = l.stateCount() - 1;
    l.ensureStates(l.stateCount() + spelling.length());
    for (Step step : spelling.steps()) {
      if (step.from() == 0) {
        begin(Labels.first(step.token()), word, spelling.cost(), before + step.to());
      } else {
        l.addArc(before + step.from(), Labels.inside(step.token()), EPSILON, 0, before + step.to());
      }
    }
    int end = Disambiguation.homophone(homographs.addTo(spelling.key(), 1));
    l.addArc(before + spelling.length(), end, EPSILON, 0, target);
  }

  private void begin(int label, int word, float cost, int target) {
    l.addArc(START, label, word, cost, target);
    l.addArc(AFTER_SEPARATOR, label, word, cost, target);
    if (tokens.beginsWithoutSeparator(Labels.token(label))) {
      l.addArc(AFTER_WORD, label, word, cost, target);
    }
  }
}
