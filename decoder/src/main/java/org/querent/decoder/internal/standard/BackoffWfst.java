package org.querent.decoder.internal.standard;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.SpecialWords;
import org.querent.wfst.SymbolTable;

/**
 * An LM as a deterministic acceptor with a state for each history and an arc for each n-gram. A
 * state's failure arc is taken only for a word that it has no arc for. Weights are log10, as float
 * bits. State 0 is the empty history, and its arc number {@code w} is that of word {@code w}.
 */
final class BackoffWfst implements LanguageModel {
  /** The ints of a state: its first arc, and the weight and target of its failure arc. */
  static final int STATE = 3;

  /** The ints of an arc beside its label: its weight and its target. */
  static final int ARC = 2;

  /**
   * The flat form, at 12 bytes for each state and each arc.
   *
   * @param firstStates by length of history, since shorter histories have lower numbers
   * @param states with one more at the end, where the last state's arcs end
   * @param labels sorted within a state, and apart from the arcs so that a search stays dense
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
  record Tables(List<String> words, int[] firstStates, int[] states, int[] labels, int[] arcs) {}

  private final Vocabulary vocabulary;
  private final int[] firstStates;
  private final int[] states;
  private final int[] labels;
  private final int[] arcs;

  BackoffWfst(Tables tables) {
    SymbolTable words = SymbolTable.of(tables.words());
    vocabulary =
        new Words(
            words,
            words.id(SpecialWords.UNKNOWN),
            words.id(SpecialWords.START),
            words.id(SpecialWords.END));
    firstStates = tables.firstStates();
    states = tables.states();
    labels = tables.labels();
    arcs = tables.arcs();
  }

  @Override
  public int order() {
    return firstStates.length;
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary;
  }

  @Override
  public LmState newState() {
    return new LmState(1);
  }

  @Override
  public void beginSentence(LmState state) {
    state.set(0, arcs[ARC * vocabulary.sentenceStart() + 1]);
    state.setMatchedLength(0);
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    int state = (int) in.get(0);
    int arc = word;
    float failures = 0;
    while (state != 0) {
      int at = STATE * state;
      int found = Arrays.binarySearch(labels, states[at], states[at + STATE], word);
      if (found >= 0) {
        arc = found;
        break;
      }
      failures += Float.intBitsToFloat(states[at + 1]);
      state = states[at + 2];
    }
    int length = firstStates.length;
    while (firstStates[length - 1] > state) {
      length--;
    }
    out.set(0, arcs[ARC * arc + 1]);
    out.setMatchedLength(length);
    return failures + Float.intBitsToFloat(arcs[ARC * arc]);
  }

  private record Words(SymbolTable table, int unknown, int sentenceStart, int sentenceEnd)
      implements Vocabulary {
    @Override
    public int size() {
      return table.size();
    }

    @Override
    public int id(String word) {
      int id = table.id(word);
      return id == SymbolTable.ABSENT ? unknown : id;
    }

    @Override
    public String word(int id) {
      return Objects.requireNonNull(table.symbol(id));
    }
  }
}
