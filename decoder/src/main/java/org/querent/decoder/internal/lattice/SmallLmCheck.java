package org.querent.decoder.internal.lattice;

import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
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

  private final LanguageModel model;
  private final IntFunction<String> words;
  private int pairs;
  private double unexplained;
  private double total;

  public SmallLmCheck(LanguageModel model, IntFunction<String> words) {
    this.model = model;
    this.words = words;
  }

  /** Whether more lattices would add nothing. */
  public boolean hasEnough() {
    return pairs >= ENOUGH_PAIRS;
  }

  public void add(Lattice lattice, Scales scales) {
    List<LatticePath> paths = new ShortestPaths(lattice, scales).best(PATHS);
    double previous = cost(paths.get(0).words());
    for (int i = 1; i < paths.size(); i++) {
      double cost = cost(paths.get(i).words());
      double expected = cost - previous;
      double found = paths.get(i).graphCost() - paths.get(i - 1).graphCost();
      if (expected != 0 && Double.isFinite(expected)) {
        pairs++;
        unexplained += (found - expected) * (found - expected);
        total += (found * found + expected * expected) / 2;
      }
      previous = cost;
    }
  }

  public boolean isPlainlyWrong() {
    return pairs >= LEAST_PAIRS && unexplained > MOST_UNEXPLAINED * total;
  }

  private double cost(int[] sentence) {
    Vocabulary vocabulary = model.vocabulary();
    LmState state = model.newState();
    model.beginSentence(state);
    double log10 = 0;
    for (int word : sentence) {
      String name = words.apply(word);
      int id = vocabulary.id(name);
      id = id == vocabulary.unknown() ? vocabulary.id(name.toLowerCase(Locale.ROOT)) : id;
      id = id == vocabulary.unknown() ? vocabulary.id(name.toUpperCase(Locale.ROOT)) : id;
      // Fillers pass the LM by.
      log10 += id == vocabulary.unknown() ? 0 : model.score(state, id, state);
    }
    return -Math.log(10) * (log10 + model.score(state, vocabulary.sentenceEnd(), state));
  }
}
