package org.querent.decoder.internal.results;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.querent.acoustic.internal.Transitions;

/** Aligns words by matching their pronunciations against the phones of the path. */
public final class LexiconAligner extends PhoneAligner {
  private final IntFunction<int[][]> pronunciations;
  private final IntPredicate isFiller;

  /**
   * Phones are numbered as in {@code transitions}.
   *
   * @param pronunciations the phone strings of a word id
   * @param isFiller whether a phone may stand between words, as silence and noise do
   */
  public LexiconAligner(
      Transitions transitions, IntFunction<int[][]> pronunciations, IntPredicate isFiller) {
    super(transitions);
    this.pronunciations = pronunciations;
    this.isFiller = isFiller;
  }

  /**
   * Searches breadth first, a word at a time. A match is a word's first phone, its end and the
   * index of the match before it; those of one word have different ends.
   */
  @Override
  boolean match(int[] phones, int[] words, IntArrayList spans) {
    IntArrayList matches = IntArrayList.of(0, 0, -1);
    int[] reachedBy = new int[phones.length + 1];
    Arrays.fill(reachedBy, -1);
    int layer = 0;
    int matched = 0;
    for (; matched < words.length; matched++) {
      int layerEnd = matches.size();
      int[][] choices = pronunciations.apply(words[matched]);
      for (int before = layer; before < layerEnd; before += 3) {
        int earliest = matches.getInt(before + 1);
        for (int start = earliest, latest = afterFillers(phones, earliest);
            start <= latest && start < phones.length;
            start++) {
          for (int[] choice : choices) {
            // The end of the path may cut a word short.
            int end = Math.min(start + choice.length, phones.length);
            if (reachedBy[end] != matched
                && Arrays.equals(phones, start, end, choice, 0, end - start)) {
              reachedBy[end] = matched;
              matches.addElements(matches.size(), new int[] {start, end, before});
            }
          }
        }
      }
      if (matches.size() == layerEnd) {
        break;
      }
      layer = layerEnd;
    }
    int last = layer;
    for (int at = layer; at < matches.size(); at += 3) {
      last = matches.getInt(at + 1) > matches.getInt(last + 1) ? at : last;
    }
    spans.size(2 * matched);
    for (int i = matched - 1, at = last; i >= 0; i--, at = matches.getInt(at + 2)) {
      spans.set(2 * i, matches.getInt(at));
      spans.set(2 * i + 1, matches.getInt(at + 1));
    }
    return afterFillers(phones, matches.getInt(last + 1)) == phones.length;
  }

  private int afterFillers(int[] phones, int from) {
    int at = from;
    while (at < phones.length && isFiller.test(phones[at])) {
      at++;
    }
    return at;
  }
}
