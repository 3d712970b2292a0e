package org.querent.decoder.internal.compile;

import java.util.ArrayList;
import java.util.List;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.lm.internal.NgramSource;
import org.querent.wfst.Fst;

/**
 * A G that is no n-gram model: the sentences of a grammar, or a transcript.
 *
 * @param words by label, with {@code <eps>} first
 * @param pronunciations by label
 * @param fst a deterministic acceptor without empty arcs
 */
public record WordNetwork(List<String> words, List<List<Pronunciation>> pronunciations, Fst fst) {
  /**
   * The small LM of its graph. Every word has the probability 1, so a correction gives nothing
   * back, and a large LM's costs come on top of the network's.
   */
  public NgramSource flatLm() {
    List<String> all = new ArrayList<>(words);
    all.set(0, "<s>");
    all.add("</s>");
    return new Flat(all);
  }

  private record Flat(List<String> words) implements NgramSource {
    @Override
    public int order() {
      return 1;
    }

    @Override
    public void forEach(Visitor visitor) {
      for (int word = 0; word < words.size(); word++) {
        visitor.visit(new int[] {word}, 1, 0, 0);
      }
    }
  }
}
