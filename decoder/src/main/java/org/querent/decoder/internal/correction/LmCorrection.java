package org.querent.decoder.internal.correction;

import java.util.Arrays;

/** Swaps the small LM's cost for the large one's. A history is a pair of their states. */
final class LmCorrection implements Correction {
  private static final float LN_10 = (float) Math.log(10);

  /** Renumbering empties the arc cache, so it waits until this many histories have piled up. */
  private static final int HISTORIES_BEFORE_RENUMBERING = 1 << 15;

  /** ARPA files write "never" as -99 or minus infinity; costs must stay finite to be subtracted. */
  private static final float LEAST_LOG10 = -99;

  /** Fills the first history after a context, which stands for two pairs of states. */
  private static final long AFTER_PAUSE = Long.MIN_VALUE + 1;

  /** A speaker stops for breath about once in 20 words, whatever the word. */
  private static final double PAUSE_IN_SENTENCE = 0.05;

  private final WordMap smallWords;
  private final WordMap largeWords;
  private final LookupCache small;
  private final LookupCache large;
  private final HistoryTable histories;
  private final long[] pair;
  private int[] context = new int[0];
  private long[] newSentence = new long[0];
  private long[] sameSentence = new long[0];

  LmCorrection(WordMap smallWords, WordMap largeWords, int cacheBits) {
    this.smallWords = smallWords;
    this.largeWords = largeWords;
    this.small = new LookupCache(smallWords.model(), cacheBits);
    this.large = new LookupCache(largeWords.model(), cacheBits);
    this.pair = new long[Math.max(1, small.width() + large.width())];
    this.histories = new HistoryTable(pair.length);
  }

  @Override
  public int start() {
    histories.clear();
    small.beginSentence(pair, 0);
    large.beginSentence(pair, small.width());
    if (context.length > 0) {
      newSentence = pair.clone();
      for (int word : context) {
        advance(word);
      }
      small.beginSentence(pair, 0);
      sameSentence = pair.clone();
      Arrays.fill(pair, AFTER_PAUSE);
    }
    return histories.intern(pair, 0);
  }

  @Override
  public void follow(int[] words) {
    context = words;
  }

  @Override
  public long step(int history, int word) {
    histories.get(history, pair);
    if (context.length > 0 && pair[0] == AFTER_PAUSE) {
      return afterPause(word);
    }
    return Correction.pack(advance(word), histories.intern(pair, 0));
  }

  /** A pause may or may not have ended the sentence. The likelier reading gives the history. */
  private long afterPause(int word) {
    System.arraycopy(newSentence, 0, pair, 0, pair.length);
    float asFirst = advance(word);
    long[] fresh = pair.clone();
    System.arraycopy(sameSentence, 0, pair, 0, pair.length);
    float asNext = advance(word);
    double mean = (1 + Math.exp(-Math.abs(asFirst - asNext))) / 2;
    return Correction.pack(
        Math.min(asFirst, asNext) - (float) Math.log(mean),
        histories.intern(asFirst < asNext ? fresh : pair, 0));
  }

  /** Moves the pair past a word, and returns the cost. */
  private float advance(int word) {
    float before = 0;
    int id = smallWords.id(word);
    if (id >= 0) {
      before = small.advance(pair, 0, id);
    } else if (id == WordMap.MISSING) {
      // What the graph charged is not known. Giving nothing back keeps the word from being free.
      small.advance(pair, 0, smallWords.model().vocabulary().unknown());
    }
    float after = before;
    id = largeWords.id(word);
    if (id >= 0) {
      after = large.advance(pair, small.width(), id);
    } else if (id == WordMap.MISSING) {
      int unknown = largeWords.model().vocabulary().unknown();
      after = large.advance(pair, small.width(), unknown) + largeWords.missingOffset();
    }
    return swap(before, after);
  }

  @Override
  public float finalCost(int history) {
    histories.get(history, pair);
    if (context.length > 0 && pair[0] == AFTER_PAUSE) {
      System.arraycopy(sameSentence, 0, pair, 0, pair.length);
    }
    float end = large.advance(pair, small.width(), largeWords.model().vocabulary().sentenceEnd());
    if (context.length > 0) {
      end = (float) Math.log10((Math.pow(10, end) + PAUSE_IN_SENTENCE) / 2);
    }
    return swap(small.advance(pair, 0, smallWords.model().vocabulary().sentenceEnd()), end);
  }

  @Override
  public boolean retain(int[] live, int count) {
    if (histories.size() < Math.max(HISTORIES_BEFORE_RENUMBERING, 2L * count)) {
      return false;
    }
    histories.retain(live, count);
    return true;
  }

  private static float swap(float smallLog10, float largeLog10) {
    // A word that the small LM rules out must not come back as a huge reward.
    float refund = smallLog10 > LEAST_LOG10 ? smallLog10 : 0;
    return (refund - (largeLog10 > LEAST_LOG10 ? largeLog10 : LEAST_LOG10)) * LN_10;
  }
}
