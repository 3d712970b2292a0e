package org.querent.decoder.internal.lattice;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/**
 * Tests whether an LM is the one inside some lattices. A graph cost also holds HMM transitions and
 * pronunciations, but those are nearly the same for rival paths. So the right LM explains most of
 * the difference between the graph costs of two good paths, and another LM does not.
 */
public final class SmallLmCheck {
  private static final int PATHS = 20;
  private static final int ENOUGH_PAIRS = 200;
  private static final int LEAST_PAIRS = 15;

  /** The share of the differences, by their squares, that the right LM may leave unexplained. */
  private static final double MOST_UNEXPLAINED = 0.4;

  /** A similar LM explains much too, but the large one must not leave less than this much of it. */
  private static final double CLEARLY_LESS = 0.6;

  private final LanguageModel small;
  private final LanguageModel large;
  private final IntFunction<String> words;
  private int pairs;
  private double total;
  private double leftBySmall;
  private double leftByLarge;

  public SmallLmCheck(LanguageModel small, LanguageModel large, IntFunction<String> words) {
    this.small = small;
    this.large = large;
    this.words = words;
  }

  /** Whether more lattices would add nothing. */
  public boolean hasEnough() {
    return pairs >= ENOUGH_PAIRS;
  }

  public void add(Lattice lattice, Scales scales) {
    List<LatticePath> paths = new ShortestPaths(lattice, scales).best(PATHS);
    double[][] costs = new double[paths.size()][];
    for (int i = 0; i < costs.length; i++) {
      int[] sentence = paths.get(i).words();
      costs[i] =
          new double[] {paths.get(i).graphCost(), cost(small, sentence), cost(large, sentence)};
    }
    for (int i = 1; i < costs.length; i++) {
      double found = costs[i][0] - costs[i - 1][0];
      double bySmall = costs[i][1] - costs[i - 1][1];
      double byLarge = costs[i][2] - costs[i - 1][2];
      if (bySmall != 0 && Double.isFinite(bySmall + byLarge)) {
        pairs++;
        total += (found * found + bySmall * bySmall) / 2;
        leftBySmall += (found - bySmall) * (found - bySmall);
        leftByLarge += (found - byLarge) * (found - byLarge);
      }
    }
  }

  /** Why the small LM is plainly not the one inside the lattices, if it is not. */
  public Optional<String> doubt() {
    if (pairs >= LEAST_PAIRS && leftBySmall > MOST_UNEXPLAINED * total) {
      return Optional.of("it does not explain their graph costs");
    }
    if (pairs >= 3 * LEAST_PAIRS && leftByLarge < CLEARLY_LESS * leftBySmall) {
      return Optional.of(
          "the large LM fits them better. Are they rescored already, or the LMs swapped?");
    }
    return Optional.empty();
  }

  private double cost(LanguageModel model, int[] sentence) {
    Vocabulary vocabulary = model.vocabulary();
    LmState state = model.newState();
    model.beginSentence(state);
    double log10 = 0;
    for (int word : sentence) {
      int id = WordForms.idInAnyCase(vocabulary, words.apply(word));
      // Fillers pass the LM by.
      log10 += id == vocabulary.unknown() ? 0 : model.score(state, id, state);
    }
    return -Math.log(10) * (log10 + model.score(state, vocabulary.sentenceEnd(), state));
  }
}
