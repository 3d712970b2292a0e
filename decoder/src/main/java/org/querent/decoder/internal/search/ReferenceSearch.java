package org.querent.decoder.internal.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.wfst.Fst;

/**
 * The search as plainly as it can be written: a map from (state, history) to a token, on the FST
 * itself, with a beam and no other pruning. With a wide beam {@link Search} must agree with it.
 */
public final class ReferenceSearch {
  private record Place(int state, int history) {}

  private record Token(
      Place place, double graphCost, double acousticCost, int arc, @Nullable Token previous) {
    double cost() {
      return graphCost + acousticCost;
    }
  }

  private final Fst fst;
  private final int[] pdfOfLabel;
  private final Correction correction;
  private final SearchOptions options;

  public ReferenceSearch(Fst fst, int[] pdfOfLabel, Correction correction, SearchOptions options) {
    this.fst = fst;
    this.pdfOfLabel = pdfOfLabel;
    this.correction = correction;
    this.options = options;
  }

  /** The best complete path, else the best partial one, or nothing if no path is long enough. */
  public Optional<LatticePath> decode(AcousticScores scores) {
    Map<Place, Token> tokens = new LinkedHashMap<>();
    offer(tokens, new Token(new Place(fst.start(), correction.start()), 0, 0, -1, null));
    followEmptyArcs(tokens);
    float[] row = new float[scores.width()];
    for (int frame = 0; frame < scores.frames(); frame++) {
      scores.logLikelihoods(frame, row);
      tokens = followEmittingArcs(tokens, row);
      followEmptyArcs(tokens);
    }
    Optional<LatticePath> complete =
        tokens.values().stream()
            .filter(token -> fst.isFinal(token.place.state))
            .min(Comparator.comparingDouble(token -> token.cost() + endCost(token)))
            .map(token -> path(token, endCost(token), true));
    return complete.isPresent() ? complete : cheapest(tokens).map(token -> path(token, 0, false));
  }

  private Map<Place, Token> followEmittingArcs(Map<Place, Token> tokens, float[] row) {
    double cutoff = cheapest(tokens).map(Token::cost).orElse(0.0) + options.beam();
    Map<Place, Token> next = new LinkedHashMap<>();
    for (Token token : tokens.values()) {
      int state = token.place.state;
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        if (fst.input(arc) != Fst.EPSILON && token.cost() <= cutoff) {
          double acoustic = -(double) options.acousticScale() * row[pdfOfLabel[fst.input(arc)]];
          offer(next, follow(token, arc, acoustic));
        }
      }
    }
    return next;
  }

  private void followEmptyArcs(Map<Place, Token> tokens) {
    Deque<Token> queue = new ArrayDeque<>(tokens.values());
    while (!queue.isEmpty()) {
      Token token = queue.remove();
      int state = token.place.state;
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        if (fst.input(arc) == Fst.EPSILON) {
          Token next = follow(token, arc, 0);
          if (offer(tokens, next)) {
            queue.add(next);
          }
        }
      }
    }
  }

  private Token follow(Token token, int arc, double acoustic) {
    double graphCost = token.graphCost + fst.weight(arc);
    int history = token.place.history;
    if (fst.output(arc) != Fst.EPSILON) {
      long step = correction.step(history, fst.output(arc));
      graphCost += Correction.cost(step) + options.wordPenalty();
      history = Correction.next(step);
    }
    Place place = new Place(fst.target(arc), history);
    return new Token(place, graphCost, token.acousticCost + acoustic, arc, token);
  }

  private static boolean offer(Map<Place, Token> tokens, Token token) {
    Token held = tokens.get(token.place);
    boolean better = token.cost() < (held == null ? Double.POSITIVE_INFINITY : held.cost());
    if (better) {
      tokens.put(token.place, token);
    }
    return better;
  }

  private static Optional<Token> cheapest(Map<Place, Token> tokens) {
    return tokens.values().stream().min(Comparator.comparingDouble(Token::cost));
  }

  private double endCost(Token token) {
    return fst.finalWeight(token.place.state) + correction.finalCost(token.place.history);
  }

  private LatticePath path(Token last, double endCost, boolean complete) {
    Deque<Integer> arcs = new ArrayDeque<>();
    for (Token token = last; token.previous != null; token = token.previous) {
      arcs.addFirst(token.arc);
    }
    List<Integer> labels = new ArrayList<>();
    List<Integer> words = new ArrayList<>();
    List<Integer> wordFrames = new ArrayList<>();
    for (int arc : arcs) {
      if (fst.output(arc) != Fst.EPSILON) {
        words.add(fst.output(arc));
        wordFrames.add(labels.size());
      }
      if (fst.input(arc) != Fst.EPSILON) {
        labels.add(fst.input(arc));
      }
    }
    double graphCost = last.graphCost + endCost - (double) options.wordPenalty() * words.size();
    double acoustic = last.acousticCost / options.acousticScale();
    return new LatticePath(
        array(words), array(wordFrames), array(labels), graphCost, acoustic, complete);
  }

  private static int[] array(List<Integer> list) {
    return list.stream().mapToInt(Integer::intValue).toArray();
  }
}
