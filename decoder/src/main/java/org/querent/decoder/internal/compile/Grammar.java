package org.querent.decoder.internal.compile;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/**
 * G, and the back-off model that its cheapest paths define.
 *
 * <p>A path of G may back off although the n-gram is there. Where that is cheaper, G departs from
 * its model, and a correction that subtracts the model leaves a residue. So the model is first
 * lifted to what such a path would get. With costs c and back-off costs b, backing off from h reads
 * w at the cost {@code p = b(h) + c(w | shorter h)}, and arrives where the n-gram would after
 * paying b(hw). So the n-gram is never the worse choice if {@code c(w|h) + b(hw) <= p}. From low
 * order to high:
 *
 * <pre>
 * c(w|h) = min(c(w|h), p - min(b(hw), 0))
 * b(hw)  = min(b(hw), p - c(w|h))
 * </pre>
 *
 * <p>A positive b(hw) is lowered rather than taken off c(w|h), so that a history which all but
 * forbids backing off does not turn into a huge reward for its own n-gram.
 */
public final class Grammar implements NgramSource {
  private static final double COST_PER_LOG10 = -Math.log(10);

  /**
   * Word ids are the graph's labels. The start mark takes that of epsilon; the end mark is last.
   */
  private static final int SENTENCE_START = 0;

  private static final int EMPTY_HISTORY = 0;

  private final NgramTable table;
  private final int sentenceEnd;

  /** Lifted log10 weights, by length and index as in the table. */
  private final float[][] probabilities;

  private final float[][] backoffs;

  /** Keeps the n-grams of {@code labels}, the graph's words with {@code <eps>} first. */
  public Grammar(NgramSource source, List<String> labels) {
    List<String> words = new ArrayList<>(labels);
    words.set(SENTENCE_START, "<s>");
    words.add("</s>");
    sentenceEnd = labels.size();
    table = NgramTable.of(new Restricted(source, words));
    probabilities = new float[order() + 1][];
    backoffs = new float[order() + 1][];
    for (int length = 1; length <= order(); length++) {
      lift(length);
    }
  }

  /** The number of n-grams. */
  long size() {
    return table.size();
  }

  @Override
  public int order() {
    return table.order();
  }

  @Override
  public List<String> words() {
    return table.words();
  }

  @Override
  public void forEach(Visitor visitor) {
    int[] visited = new int[order() + 1];
    table.forEach(
        (words, length, probability, backoff) -> {
          int index = visited[length]++;
          visitor.visit(words, length, probabilities[length][index], backoffs[length][index]);
        });
  }

  /**
   * The acceptor, but that back-off arcs read {@link Disambiguation#BACK_OFF} and write nothing. A
   * history without n-grams has no state: the arcs into it back off at once. The empty history has
   * the loop of {@link Disambiguation#SLOT}.
   */
  public Fst toFstWithSlot() {
    FstBuilder g = new FstBuilder();
    int[][] states = new int[order()][];
    for (int length = 0; length < order(); length++) {
      states[length] = new int[table.size(length)];
      for (int i = 0; i < table.size(length); i++) {
        boolean extended = table.firstChild(length, i) < table.firstChild(length, i + 1);
        boolean start = length == 1 && i == SENTENCE_START;
        states[length][i] = extended || start ? g.addState() : Fst.NO_STATE;
      }
    }
    g.setStart(order() == 1 ? states[0][0] : states[1][SENTENCE_START]);
    for (int length = 0; length < order(); length++) {
      for (int i = 0; i < table.size(length); i++) {
        if (states[length][i] != Fst.NO_STATE) {
          addArcs(g, states, length, i);
        }
      }
    }
    return g.addArc(EMPTY_HISTORY, Disambiguation.SLOT, Fst.EPSILON, 0, EMPTY_HISTORY).build();
  }

  private void addArcs(FstBuilder g, int[][] states, int length, int history) {
    int source = states[length][history];
    int end = table.firstChild(length, history + 1);
    for (int i = table.firstChild(length, history); i < end; i++) {
      int word = table.word(length + 1, i);
      if (word == sentenceEnd) {
        g.setFinal(source, (float) (COST_PER_LOG10 * probabilities[length + 1][i]));
      } else if (word != SENTENCE_START) {
        Landing next = land(states, length + 1, i, probabilities[length + 1][i]);
        g.addArc(source, word, word, next.cost(), next.state());
      }
    }
    if (length > 0) {
      int shorter = table.suffix(length, history);
      Landing next = land(states, length - 1, shorter, backoffs[length][history]);
      g.addArc(source, Disambiguation.BACK_OFF, Fst.EPSILON, next.cost(), next.state());
    }
  }

  private record Landing(int state, float cost) {}

  /** Backs off from an n-gram until it has a state. */
  private Landing land(int[][] states, int length, int index, double log10) {
    if (length < order() && states[length][index] != Fst.NO_STATE) {
      return new Landing(states[length][index], (float) (COST_PER_LOG10 * log10));
    }
    return land(states, length - 1, table.suffix(length, index), log10 + backoffs[length][index]);
  }

  /** The rule of the class comment, with the signs of logarithms. */
  private void lift(int length) {
    probabilities[length] = new float[table.size(length)];
    backoffs[length] = new float[table.size(length)];
    for (int history = 0; history < table.size(length - 1); history++) {
      int end = table.firstChild(length - 1, history + 1);
      for (int i = table.firstChild(length - 1, history); i < end; i++) {
        float probability = table.logProbability(length, i);
        float backoff = table.backoff(length, i);
        if (length > 1) {
          float shortcut =
              backoffs[length - 1][history] + probabilities[length - 1][table.suffix(length, i)];
          probability = Math.max(probability, shortcut - Math.max(backoff, 0));
          backoff = backoff < 0 ? Math.max(backoff, shortcut - probability) : backoff;
        }
        probabilities[length][i] = probability;
        backoffs[length][i] = backoff;
      }
    }
  }

  /** The n-grams of {@code source} that can occur in a sentence of {@code words}, renumbered. */
  private record Restricted(NgramSource source, List<String> words) implements NgramSource {
    @Override
    public int order() {
      return source.order();
    }

    @Override
    public void forEach(Visitor visitor) {
      Object2IntOpenHashMap<String> labels = new Object2IntOpenHashMap<>(words.size());
      int end = words.size() - 1;
      labels.put("<S>", SENTENCE_START);
      labels.put("</S>", end);
      for (int label = 0; label <= end; label++) {
        labels.put(words.get(label), label);
      }
      int[] ids = source.words().stream().mapToInt(word -> labels.getOrDefault(word, -1)).toArray();
      int[] kept = new int[order()];
      // A model without the end mark lets a sentence end anywhere. Its own unigram overrides this.
      kept[0] = end;
      visitor.visit(kept, 1, 0, 0);
      source.forEach(
          (ngram, length, probability, backoff) -> {
            for (int i = 0; i < length; i++) {
              kept[i] = ids[ngram[i]];
              if (kept[i] < 0
                  || (kept[i] == SENTENCE_START && i > 0)
                  || (kept[i] == end && i < length - 1)) {
                return;
              }
            }
            visitor.visit(
                kept,
                length,
                Math.max(probability, NgramTable.LOG_ZERO),
                kept[length - 1] == end ? 0 : Math.max(backoff, NgramTable.LOG_ZERO));
          });
    }
  }
}
