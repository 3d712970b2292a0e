package org.querent.decoder.internal.segment;

import it.unimi.dsi.fastutil.ints.IntList;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.internal.correction.Correction;
import org.querent.wfst.internal.PairTable;

/**
 * A run of characters as the search sees it: the scores of a {@link LengthGraph}, and a correction
 * for its labels. A history pairs the LM's with the place of the next word, which turns a length
 * into a word.
 */
final class Passage implements AcousticScores, Correction {
  private final WordFinder finder;
  private final Correction lm;
  private final Characters text;
  private final int from;
  private final int end;
  private final IntList context;
  private final WordFinder.Row row = new WordFinder.Row();
  private int rowAt = -1;
  private PairTable histories = new PairTable();

  /**
   * The characters {@code [from, end)}.
   *
   * @param lm takes the {@link #label} of a word
   * @param context the ids of the words just before
   */
  Passage(WordFinder finder, Correction lm, Characters text, int from, int end, IntList context) {
    this.finder = finder;
    this.lm = lm;
    this.text = text;
    this.from = from;
    this.end = end;
    this.context = context;
  }

  /** A correction has no word 0. */
  static int label(int word) {
    return word + 1;
  }

  /** The words that begin at a place of the text. */
  WordFinder.Row wordsAt(int place) {
    if (place != rowAt) {
      finder.find(text, place, end, row);
      rowAt = place;
    }
    return row;
  }

  @Override
  public int frames() {
    return end - from;
  }

  @Override
  public int width() {
    return row.costs.length;
  }

  @Override
  public void logLikelihoods(int frame, float[] into) {
    float[] costs = wordsAt(from + frame).costs;
    for (int length = 1; length < costs.length; length++) {
      into[length] = -costs[length];
    }
    into[LengthGraph.INSIDE] = 0;
  }

  @Override
  public int start() {
    histories = new PairTable();
    int history = lm.start();
    for (int i = 0; i < context.size(); i++) {
      history = Correction.next(lm.step(history, label(context.getInt(i))));
    }
    return histories.intern(from, history);
  }

  @Override
  public long step(int history, int length) {
    int place = histories.first(history);
    int before = histories.second(history);
    int word = wordsAt(place).words[length];
    long step = word == WordFinder.SIGN ? Correction.pack(0, before) : lm.step(before, label(word));
    int next = histories.intern(place + length, Correction.next(step));
    return Correction.pack(Correction.cost(step), next);
  }

  @Override
  public float finalCost(int history) {
    return end == text.count() ? lm.finalCost(histories.second(history)) : 0;
  }
}
