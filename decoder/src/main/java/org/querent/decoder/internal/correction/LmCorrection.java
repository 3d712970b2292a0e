package org.querent.decoder.internal.correction;

/** Swaps the small LM's cost for the large one's. A history is a pair of their states. */
final class LmCorrection implements Correction {
  private static final float LN_10 = (float) Math.log(10);

  /** Renumbering empties the arc cache, so it waits until this many histories have piled up. */
  private static final int HISTORIES_BEFORE_RENUMBERING = 1 << 15;

  /** ARPA files write "never" as -99 or minus infinity; costs must stay finite to be subtracted. */
  private static final float LEAST_LOG10 = -99;

  private final WordMap smallWords;
  private final WordMap largeWords;
  private final LookupCache small;
  private final LookupCache large;
  private final HistoryTable histories;
  private final long[] pair;
  private int[] context = new int[0];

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
    for (int word : context) {
      int id = largeWords.id(word);
      if (id != WordMap.FILLER) {
        large.advance(pair, small.width(), id < 0 ? largeWords.model().vocabulary().unknown() : id);
      }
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
    return Correction.pack(swap(before, after), histories.intern(pair, 0));
  }

  @Override
  public float finalCost(int history) {
    histories.get(history, pair);
    return swap(
        small.advance(pair, 0, smallWords.model().vocabulary().sentenceEnd()),
        large.advance(pair, small.width(), largeWords.model().vocabulary().sentenceEnd()));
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
