package org.querent.decoder.internal.compile;

import java.util.List;
import java.util.Random;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.Compose;
import org.querent.wfst.ops.ShortestDistance;

/** Word sequences, and what a graph charges for them. */
public final class Sentences {
  private Sentences() {}

  public static List<String> random(Random random, List<String> vocabulary) {
    return random.ints(random.nextInt(8), 0, vocabulary.size()).mapToObj(vocabulary::get).toList();
  }

  /** The cost of the cheapest path that writes {@code sentence}. */
  static double cheapest(Fst graph, List<String> labels, List<String> sentence) {
    FstBuilder chain = new FstBuilder().ensureStates(sentence.size() + 1).setStart(0);
    for (int i = 0; i < sentence.size(); i++) {
      int label = labels.indexOf(sentence.get(i));
      chain.addArc(i, label, label, 0, i + 1);
    }
    chain.setFinal(sentence.size(), 0);
    return ShortestDistance.total(Compose.compose(graph, chain.build()), Semiring.TROPICAL);
  }
}
