package org.querent.decoder.internal.ctc;

import static org.querent.wfst.Fst.EPSILON;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import org.querent.decoder.internal.compile.Disambiguation;
import org.querent.decoder.internal.graph.Ports;
import org.querent.decoder.internal.graph.Ports.Port;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.ops.ArcSort;

/**
 * T composed with an LG: each token may last several frames, blanks may stand anywhere, and a token
 * that comes twice needs a blank in between, within a word or across two.
 *
 * <p>A state is one of LG and the last frame's token. It loops on that token, and has the arcs of
 * all other tokens. LG's empty arcs are followed on arrival, so the search need not follow them in
 * each frame.
 *
 * <p>With n word pieces, the state between words would so have n copies of n arcs. Its copies share
 * them instead: tokens are grouped by the digits of their ids in base 32, and a copy has only the
 * rest of its own group, and an empty arc to the rest of that group's group, and so on.
 *
 * <p>The slot is left with the last token and LG's own key, and entered with the last token.
 */
final class CtcTopology {
  record Result(Fst fst, Ports ports) {}

  /** A state with more arcs than this shares them between its copies. */
  private static final int WIDE = 128;

  private static final int DIGIT_BITS = 5;
  private static final int LEVEL_SHIFT = 28;

  private final Fst lg;
  private final int blank;
  private final int tokens;
  private final FstBuilder out = new FstBuilder();
  private final Long2IntOpenHashMap states = new Long2IntOpenHashMap();

  /** The states still to expand: each one's number, its state of LG, its level and its group. */
  private final IntArrayList pending = new IntArrayList();

  private final boolean isOverlay;
  private final Ports ports = new Ports(new ArrayList<>(), new ArrayList<>());

  private CtcTopology(Fst lg, TokenList list, boolean isOverlay) {
    this.isOverlay = isOverlay;
    this.lg = ArcSort.byInput(lg);
    this.blank = list.blank();
    this.tokens = list.size();
  }

  /** The inputs of {@code lg} are {@link Labels}, or empty ones that form no cycle. */
  static Result expand(Fst lg, TokenList tokens) {
    return new CtcTopology(lg, tokens, false).run();
  }

  /** As {@link #expand}, for {@link CtcLexicon#singleWords} made deterministic. */
  static Result expandOverlay(Fst tree, TokenList tokens) {
    return new CtcTopology(tree, tokens, true).run();
  }

  private Result run() {
    int start = out.addState();
    if (isOverlay) {
      enterOverlay();
    } else {
      arrive(start, EPSILON, EPSILON, 0, lg.start(), blank);
    }
    for (int i = 0; i < pending.size(); i += 4) {
      int state = pending.getInt(i);
      if (pending.getInt(i + 2) == 0) {
        expand(state, pending.getInt(i + 1), pending.getInt(i + 3));
      } else {
        addOtherGroups(state, pending.getInt(i + 1), pending.getInt(i + 2), pending.getInt(i + 3));
      }
    }
    return new Result(out.setStart(start).build(), ports);
  }

  /** The graph has the blanks and repeats before and after an added word. */
  private void enterOverlay() {
    for (int arc = lg.firstArc(lg.start()); arc < lg.endArc(lg.start()); arc++) {
      int root = lg.target(arc);
      int allArcs = out.addState();
      addArcs(allArcs, lg.firstArc(root), lg.endArc(root));
      for (int last = 0; last < tokens; last++) {
        int state = allArcs;
        if (firstArcOf(root, last) < firstArcOf(root, last + 1)) {
          state = out.addState();
          addOtherGroups(state, root, 0, last);
        }
        ports.in().add(new Port(slotKey(arc, last), state, lg.output(arc), lg.weight(arc)));
      }
    }
  }

  private void addSlot(int state, int inner, int last) {
    for (int arc = firstArcOf(inner, tokens); arc < lg.endArc(inner); arc++) {
      if (Disambiguation.isPort(lg.input(arc))) {
        ports.out().add(new Port(slotKey(arc, last), state, EPSILON, 0));
        if (Disambiguation.key(lg.input(arc)) == CtcLexicon.SLOT_AFTER_WORD
            && ports.in().isEmpty()) {
          for (int token = 0; token < tokens; token++) {
            ports.in().add(new Port(token, state(inner, 0, token), EPSILON, 0));
          }
        }
      }
    }
  }

  private int slotKey(int arc, int last) {
    return Disambiguation.key(lg.input(arc)) * tokens + last;
  }

  private void expand(int state, int inner, int last) {
    if (isOverlay && lg.isFinal(inner)) {
      ports.out().add(new Port(last, state, EPSILON, lg.finalWeight(inner)));
      return;
    }
    addSlot(state, inner, last);
    out.setFinal(state, lg.finalWeight(inner));
    out.addArc(state, Labels.inside(last), EPSILON, 0, state);
    int first = firstArcOf(inner, 0);
    int end = firstArcOf(inner, tokens);
    if (last == blank) {
      addArcs(state, first, end);
      return;
    }
    int repeats = firstArcOf(inner, last);
    int afterRepeats = firstArcOf(inner, last + 1);
    if (end - first > WIDE && repeats == afterRepeats) {
      out.addArc(state, EPSILON, EPSILON, 0, state(inner, 0, blank));
      return;
    }
    out.addArc(state, Labels.inside(blank), EPSILON, 0, state(inner, 0, blank));
    if (end - first > WIDE) {
      addOtherGroups(state, inner, 0, last);
    } else {
      addArcs(state, first, repeats);
      addArcs(state, afterRepeats, end);
    }
  }

  /**
   * Reaches the arcs of all tokens but those whose ids are {@code group} and {@code level} digits.
   */
  private void addOtherGroups(int state, int inner, int level, int group) {
    int shift = level * DIGIT_BITS;
    int parent = group >> DIGIT_BITS;
    int parentSize = 1 << (shift + DIGIT_BITS);
    addArcs(state, firstArcOf(inner, parent * parentSize), firstArcOf(inner, group << shift));
    addArcs(
        state,
        firstArcOf(inner, (group + 1) << shift),
        firstArcOf(inner, (parent + 1) * parentSize));
    if (parentSize < tokens) {
      out.addArc(state, EPSILON, EPSILON, 0, state(inner, level + 1, parent));
    }
  }

  private void addArcs(int state, int first, int end) {
    for (int arc = first; arc < end; arc++) {
      int label = lg.input(arc);
      arrive(state, label, lg.output(arc), lg.weight(arc), lg.target(arc), Labels.token(label));
    }
  }

  /** Adds an arc to {@code inner}, and one to each state that its empty arcs lead to. */
  private void arrive(int source, int label, int word, float cost, int inner, int last) {
    int first = firstArcOf(inner, 0);
    int end = firstArcOf(inner, tokens);
    if (first < end || lg.isFinal(inner)) {
      out.addArc(source, label, word, cost, state(inner, 0, last));
    }
    for (int arc = lg.firstArc(inner); arc < lg.endArc(inner); arc++) {
      if (arc == first && first < end) {
        arc = end - 1;
      } else if (Disambiguation.isPort(lg.input(arc))) {
        break;
      } else if (word == EPSILON || lg.output(arc) == EPSILON) {
        int either = Math.max(word, lg.output(arc));
        arrive(source, label, either, cost + lg.weight(arc), lg.target(arc), last);
      } else {
        int between = out.addState();
        out.addArc(source, label, word, cost, between);
        arrive(between, EPSILON, lg.output(arc), lg.weight(arc), lg.target(arc), last);
      }
    }
  }

  private int state(int inner, int level, int group) {
    long key = (long) inner << 32 | (long) level << LEVEL_SHIFT | group;
    int state = states.getOrDefault(key, Fst.NO_STATE);
    if (state == Fst.NO_STATE) {
      state = out.addState();
      states.put(key, state);
      pending.addElements(pending.size(), new int[] {state, inner, level, group});
    }
    return state;
  }

  /** The first arc that reads this token or a later one, or else a {@link Disambiguation}. */
  private int firstArcOf(int inner, int token) {
    int label = Labels.inside(Math.min(token, tokens));
    int low = lg.firstArc(inner);
    for (int high = lg.endArc(inner); low < high; ) {
      int middle = (low + high) >>> 1;
      if (lg.input(middle) < label) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
