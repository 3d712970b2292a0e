package org.querent.decoder.internal.ctc;

import java.util.Arrays;
import java.util.List;
import org.querent.decoder.internal.ctc.Spelling.Step;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.SpecialWords;

/**
 * How a graph spells out a word that it lacks. The word is output as {@code <unk>}, and costs the
 * spelling cost, the cost of each of its tokens, and what the LM charges for {@code <unk>} in its
 * context beyond its unigram. The unigram itself is left out, since toolkits set it anywhere from
 * that of a common word to nothing.
 *
 * <p>As a source, this is the small LM with {@code <unk>} as a unigram only, so that the graph
 * needs just one loop over the tokens.
 */
final class UnknownWords implements NgramSource {
  /** The log10 unigram of {@code <unk>} in the small LM. */
  static final float LOG10 = -7;

  /**
   * This much of the spelling cost is due at the first letter, and the rest after the last. All at
   * once would push the path out of the beam before the known words have turned out to be wrong.
   */
  private static final float DUE_FIRST = 2;

  private final NgramSource lm;
  private final List<String> words;

  UnknownWords(NgramSource lm) {
    this.lm = lm;
    this.words = SpecialWords.complete(lm.words());
  }

  /** Each token costs as its share of the known words' tokens says. Without any word, nothing. */
  static float[] tokenCosts(TokenList tokens, SpelledWords known) {
    float[] costs = new float[tokens.size()];
    if (known.names().size() == 1) {
      return costs;
    }
    double[] counts = new double[tokens.size()];
    tokens.pieces().forEach(token -> counts[token] = 1);
    for (List<Spelling> spellings : known.spellings()) {
      for (Spelling spelling : spellings) {
        for (Step step : spelling.steps()) {
          counts[step.token()]++;
        }
      }
    }
    double total = Arrays.stream(counts).sum();
    tokens.pieces().forEach(token -> costs[token] = (float) Math.log(total / counts[token]));
    return costs;
  }

  void addTo(CtcLexicon l, int label, float[] tokenCosts, float spellingCost) {
    float first = Math.min(DUE_FIRST, spellingCost);
    float unigram = (float) (-Math.log(10) * LOG10);
    l.addAnySpelling(label, first - unigram, tokenCosts, spellingCost - first);
  }

  @Override
  public int order() {
    return lm.order();
  }

  @Override
  public List<String> words() {
    return words;
  }

  @Override
  public void forEach(Visitor visitor) {
    int unknown = words.indexOf(SpecialWords.UNKNOWN);
    visitor.visit(new int[] {unknown}, 1, LOG10, 0);
    lm.forEach(
        (ngram, length, probability, backoff) -> {
          if (Arrays.stream(ngram, 0, length).allMatch(word -> word != unknown)) {
            visitor.visit(ngram, length, probability, backoff);
          }
        });
  }
}
