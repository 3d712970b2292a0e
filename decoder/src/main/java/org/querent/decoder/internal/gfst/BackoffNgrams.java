package org.querent.decoder.internal.gfst;

import static org.querent.decoder.internal.gfst.BackoffFst.NO_ARC;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.decoder.internal.gfst.BackoffFst.Step;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable;
import org.querent.wfst.Fst;

/**
 * The n-grams of a back-off FST. A state's history is the shortest string of words that reaches it
 * from the state that cannot back off, or from the start. Each arc is checked to lead where the
 * recovered model goes, so a sentence gets the cost of the path that backs off only when it must.
 *
 * <p>Where the FST has no state for a history, that history's back-off weight is part of the arcs
 * into it. It then counts for one word earlier than in the ARPA file, and the sum is the same.
 */
final class BackoffNgrams implements NgramSource {
  private static final int SENTENCE_START = 0;
  private static final int SENTENCE_END = 1;
  private static final int UNSEEN = -1;

  private final BackoffFst g;
  private final Fst fst;
  private final Step start;
  private final int root;
  private final List<String> words = new ArrayList<>(List.of("<s>", "</s>"));

  /** The word id of each arc of the root. */
  private final int[] unigramIds;

  /** The states by the length of their history. */
  private final IntArrayList queue = new IntArrayList();

  /** By state: the length of its history, the state without the last word, and that word's arc. */
  private final int[] lengths;

  private final int[] parents;
  private final int[] entries;

  BackoffNgrams(BackoffFst g) {
    this.g = g;
    fst = g.fst();
    start = g.start();
    root = findRoot();
    unigramIds = new int[fst.endArc(root) - fst.firstArc(root)];
    for (int a = fst.firstArc(root); a < fst.endArc(root); a++) {
      if (g.isWord(a)) {
        unigramIds[a - fst.firstArc(root)] = words.size();
        words.add(g.word(fst.input(a)));
      }
    }
    lengths = new int[fst.stateCount()];
    parents = new int[fst.stateCount()];
    entries = new int[fst.stateCount()];
    Arrays.fill(lengths, UNSEEN);
    discover(root, 0, root, NO_ARC);
    if (start.state() != root) {
      discover(start.state(), 1, root, NO_ARC);
    }
    for (int i = 0; i < queue.size(); i++) {
      explore(queue.getInt(i));
    }
    if (g.endCost(root) == Fst.NOT_FINAL) {
      throw g.notAModel("a sentence cannot end after backing off");
    }
  }

  /** A cost before the first word needs {@code <s>} to be a history. */
  @Override
  public int order() {
    return Math.max(lengths[queue.topInt()] + 1, start.cost() == 0 ? 1 : 2);
  }

  @Override
  public List<String> words() {
    return words;
  }

  @Override
  public void forEach(Visitor visitor) {
    int[] ngram = new int[order()];
    double startBackoff =
        start.cost() + (start.state() == root ? 0 : backoff(start.state()).cost());
    ngram[0] = SENTENCE_START;
    visitor.visit(ngram, 1, NgramTable.LOG_ZERO, log10(startBackoff));
    for (int i = 0; i < queue.size(); i++) {
      int s = queue.getInt(i);
      double offset = s == start.state() && s != root ? start.cost() : 0;
      if (g.endCost(s) != Fst.NOT_FINAL) {
        visitor.visit(
            spell(s, SENTENCE_END, ngram), lengths[s] + 1, log10(offset + g.endCost(s)), 0);
      }
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        if (g.isWord(a)) {
          Step next = g.follow(a);
          double backoff = entries[next.state()] == a ? backoff(next.state()).cost() : 0;
          visitor.visit(
              spell(s, wordOf(a), ngram),
              lengths[s] + 1,
              log10(offset + next.cost()),
              log10(backoff));
        }
      }
    }
  }

  private int findRoot() {
    int first = start.state();
    int state = g.backoffArc(first) == NO_ARC ? first : backoff(first).state();
    if (g.backoffArc(state) != NO_ARC) {
      throw g.notAModel("the start state does not back off to the unigrams");
    }
    return state;
  }

  private void discover(int state, int length, int parent, int entry) {
    lengths[state] = length;
    parents[state] = parent;
    entries[state] = entry;
    queue.add(state);
  }

  private void explore(int s) {
    for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
      if (g.isWord(a)) {
        int target = g.follow(a).state();
        boolean longer = lengths[target] == UNSEEN;
        if (longer && g.backoffArc(target) == NO_ARC) {
          throw g.notAModel("state " + target + " has no back-off arc");
        }
        if ((longer ? backoff(target).state() : target) != afterBackingOff(s, fst.input(a))) {
          throw g.notAModel(
              "state " + target + " stands for no single history of words; was the FST minimized?");
        }
        if (longer) {
          discover(target, lengths[s] + 1, s, a);
        }
      }
    }
  }

  /** The state for the history of {@code s} and the word, less the oldest word or more. */
  private int afterBackingOff(int s, int label) {
    if (s == root) {
      return root;
    }
    for (int state = s; state != root; ) {
      state = backoff(state).state();
      int arc = g.find(state, label);
      if (arc != NO_ARC) {
        return g.follow(arc).state();
      }
    }
    throw g.notAModel("the word '" + g.word(label) + "' has no unigram");
  }

  private Step backoff(int state) {
    return g.follow(g.backoffArc(state));
  }

  private int wordOf(int arc) {
    return unigramIds[g.find(root, fst.input(arc)) - fst.firstArc(root)];
  }

  /** Fills {@code ngram} with the history of a state and a word. */
  private int[] spell(int state, int word, int[] ngram) {
    ngram[lengths[state]] = word;
    for (int s = state; s != root; s = parents[s]) {
      ngram[lengths[s] - 1] = entries[s] == NO_ARC ? SENTENCE_START : wordOf(entries[s]);
    }
    return ngram;
  }

  private static float log10(double cost) {
    return cost == 0 ? 0 : (float) (-cost / Math.log(10));
  }
}
