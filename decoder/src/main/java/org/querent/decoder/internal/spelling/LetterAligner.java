package org.querent.decoder.internal.spelling;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;

/**
 * Shares a word's phones among its letters, none to two each. What a letter is likely to stand for
 * is learned from the dictionary by expectation-maximization.
 */
final class LetterAligner {
  /** The letters are those of ASCII. */
  static final int LETTERS = 128;

  private static final int MOST_PHONES = 2;
  private static final int ROUNDS = 8;

  /** This many words tell the sounds of the letters well enough. */
  private static final int SAMPLE = 16_000;

  private final int phoneCount;

  /** By letter and {@link #sound}. */
  private double[][] probabilities;

  LetterAligner(List<Pronunciation> dictionary, int phoneCount) {
    this.phoneCount = phoneCount;
    probabilities = new double[LETTERS][1 + phoneCount + phoneCount * phoneCount];
    for (double[] sounds : probabilities) {
      Arrays.fill(sounds, 0, 1 + phoneCount, 1.0 / phoneCount);
      Arrays.fill(sounds, 1 + phoneCount, sounds.length, 0.1 / phoneCount / phoneCount);
    }
    for (int round = 0; round < ROUNDS; round++) {
      double[][] counts = new double[LETTERS][probabilities[0].length];
      for (int i = 0; i < dictionary.size(); i += 1 + dictionary.size() / SAMPLE) {
        count(dictionary.get(i).word(), dictionary.get(i).phones(), counts);
      }
      for (double[] sounds : counts) {
        double total = 1 + Arrays.stream(sounds).sum();
        Arrays.setAll(sounds, sound -> (sounds[sound] + 1e-6) / total);
      }
      probabilities = counts;
    }
  }

  /** How many phones each letter has, or null if the letters are too few. */
  int @Nullable [] align(String word, int[] phones) {
    double[][] best = forward(word, phones, true);
    if (best[word.length()][phones.length] == 0) {
      return null;
    }
    int[] shares = new int[word.length()];
    for (int letter = word.length() - 1, end = phones.length; letter >= 0; letter--) {
      int share = 0;
      while (best[letter][end - share] * probability(word, letter, phones, end, share)
          != best[letter + 1][end]) {
        share++;
      }
      shares[letter] = share;
      end -= share;
    }
    return shares;
  }

  /** By letters and phones so far: the probability of all ways there, or of the best. */
  private double[][] forward(String word, int[] phones, boolean bestOnly) {
    double[][] reached = new double[word.length() + 1][phones.length + 1];
    reached[0][0] = 1;
    for (int letter = 0; letter < word.length(); letter++) {
      for (int end = 0; end <= phones.length; end++) {
        for (int share = 0; share <= Math.min(end, MOST_PHONES); share++) {
          double way = reached[letter][end - share] * probability(word, letter, phones, end, share);
          double known = reached[letter + 1][end];
          reached[letter + 1][end] = bestOnly ? Math.max(known, way) : known + way;
        }
      }
    }
    return reached;
  }

  private void count(String word, int[] phones, double[][] counts) {
    double[][] before = forward(word, phones, false);
    double total = before[word.length()][phones.length];
    double[] after = new double[phones.length + 1];
    after[phones.length] = 1 / total;
    for (int letter = word.length() - 1; letter >= 0 && Double.isFinite(1 / total); letter--) {
      double[] earlier = new double[after.length];
      for (int end = 0; end <= phones.length; end++) {
        for (int share = 0; share <= Math.min(end, MOST_PHONES); share++) {
          double rest = probability(word, letter, phones, end, share) * after[end];
          earlier[end - share] += rest;
          counts[word.charAt(letter)][sound(phones, end, share)] +=
              before[letter][end - share] * rest;
        }
      }
      after = earlier;
    }
  }

  private double probability(String word, int letter, int[] phones, int end, int share) {
    return probabilities[word.charAt(letter)][sound(phones, end, share)];
  }

  /** A number for the {@code share} phones before {@code end}. */
  private int sound(int[] phones, int end, int share) {
    int sound = 0;
    for (int i = end - share; i < end; i++) {
      sound = sound * phoneCount + phones[i] + 1;
    }
    return sound;
  }
}
