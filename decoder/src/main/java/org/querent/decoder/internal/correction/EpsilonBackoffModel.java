package org.querent.decoder.internal.correction;

import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/**
 * A back-off model as a G.fst charges it. There a back-off is an empty arc, which a path may take
 * although the n-gram exists, to dodge a poor n-gram now or a poor context later. A sentence costs
 * what its cheapest path costs, and that is what a correction must give back to leave no residue.
 *
 * <p>This is G determinized on the fly. After some words a path can only be in the state of their
 * last k, for k below the order. So a state holds the inner state of each such level, and the best
 * score of a path into it, relative to the longest. Where no path gains by backing off, those are
 * just the back-off weights, and states merge as the inner model's do. Only the total of a whole
 * sentence is meaningful.
 */
public final class EpsilonBackoffModel implements LanguageModel {
  /** A shortcut must gain more than this, or rounding alone would keep states apart. */
  private static final float LEAST_GAIN = 1e-4f;

  private static final int PROBES = 32;

  private final LanguageModel inner;
  private final int top;
  private final int width;
  private final ThreadLocal<Levels> scratch;

  /** Level k is the context of the last k words. */
  private final class Levels {
    final LmState[] states = new LmState[top + 2];
    final float[] scores = new float[top + 2];
    final LmState empty = inner.newState();
    final LmState unused = inner.newState();

    Levels() {
      for (int level = 0; level < states.length; level++) {
        states[level] = inner.newState();
      }
    }
  }

  private EpsilonBackoffModel(LanguageModel inner) {
    this.inner = inner;
    top = inner.order() - 1;
    width = inner.newState().size();
    scratch = ThreadLocal.withInitial(Levels::new);
  }

  public static LanguageModel of(LanguageModel model) {
    return model.order() < 2 ? model : new EpsilonBackoffModel(model);
  }

  @Override
  public int order() {
    return inner.order();
  }

  @Override
  public Vocabulary vocabulary() {
    return inner.vocabulary();
  }

  /** For each level from 1 up: the score of the level below, then its own inner state. */
  @Override
  public LmState newState() {
    LmState state = new LmState(top * (1 + width));
    Levels levels = scratch.get();
    for (int level = 0; level <= top; level++) {
      levels.states[level].copyFrom(levels.empty);
      levels.scores[level] = 0;
    }
    store(levels, state);
    return state;
  }

  @Override
  public void beginSentence(LmState state) {
    Levels levels = scratch.get();
    for (int level = 1; level <= top; level++) {
      inner.beginSentence(levels.states[level]);
      levels.scores[level] = 0;
    }
    backOff(levels);
    store(levels, state);
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    Levels levels = scratch.get();
    LmState[] states = levels.states;
    float[] scores = levels.scores;
    float best = Float.NEGATIVE_INFINITY;
    for (int level = top; level >= 0; level--) {
      LmState context = level == 0 ? levels.empty : states[level];
      for (int slot = 0; level > 0 && slot < width; slot++) {
        context.set(slot, in.get((level - 1) * (1 + width) + 1 + slot));
      }
      float before = level == top ? 0 : Float.intBitsToFloat((int) in.get(level * (1 + width)));
      scores[level + 1] = before + inner.score(context, word, states[level + 1]);
      best = Math.max(best, scores[level + 1]);
    }
    scores[top] = Math.max(scores[top], scores[top + 1]);
    float taken = backOff(levels);
    store(levels, out);
    out.setMatchedLength(states[top + 1].matchedLength());
    return word == vocabulary().sentenceEnd() ? best : taken;
  }

  /** Follows the empty arcs, makes the scores relative to the top level's, and gives that. */
  private float backOff(Levels levels) {
    LmState[] states = levels.states;
    float[] scores = levels.scores;
    states[0].copyFrom(levels.empty);
    scores[0] = Float.NEGATIVE_INFINITY;
    for (int level = 1; level <= top; level++) {
      if (states[level].equals(states[level - 1])) {
        scores[level] = Math.max(scores[level], scores[level - 1]);
      }
    }
    float taken = scores[top];
    scores[top] = 0;
    for (int level = top - 1; level >= 0; level--) {
      float byArc = scores[level + 1] + backOffWeight(levels, level + 1);
      scores[level] = scores[level] - taken > byArc + LEAST_GAIN ? scores[level] - taken : byArc;
    }
    return taken;
  }

  /** The weight is what a level adds to the score of any word that it has no n-gram for. */
  private float backOffWeight(Levels levels, int level) {
    if (levels.states[level].equals(levels.states[level - 1])) {
      return 0;
    }
    for (int probe = -2; probe < Math.min(PROBES, vocabulary().size()); probe++) {
      int word =
          probe == -2 ? vocabulary().unknown() : probe == -1 ? vocabulary().sentenceStart() : probe;
      float longer = inner.score(levels.states[level], word, levels.unused);
      int matched = levels.unused.matchedLength();
      float shorter = inner.score(levels.states[level - 1], word, levels.unused);
      if (matched == levels.unused.matchedLength() && Float.isFinite(shorter)) {
        return longer - shorter;
      }
    }
    return Float.NEGATIVE_INFINITY;
  }

  private void store(Levels levels, LmState out) {
    for (int level = 1, at = 0; level <= top; level++) {
      out.set(at++, Float.floatToIntBits(levels.scores[level - 1]));
      for (int slot = 0; slot < width; slot++) {
        out.set(at++, levels.states[level].get(slot));
      }
    }
  }
}
