package org.querent.decoder.internal.words;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.decoder.internal.ctc.LetterCase;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.wfst.SymbolTable;

/** The labels of a graph's words, for words in any letter case. It is immutable. */
public final class GraphVocabulary {
  /** One word in so many tells the letter case of a large vocabulary. */
  private static final int SAMPLES = 1000;

  /** The first label of each folded word. */
  private final Object2IntOpenHashMap<String> folded;

  /** The later ones, by their own spelling. */
  private final Object2IntOpenHashMap<String> others = new Object2IntOpenHashMap<>();

  private final BitSet fillers = new BitSet();
  private final LetterCase letterCase;

  public GraphVocabulary(SearchGraph graph, SymbolTable words) {
    folded = new Object2IntOpenHashMap<>(words.size());
    List<String> sample = new ArrayList<>();
    for (int label = 1; label < graph.wordCount(); label++) {
      String word = graph.hasWord(label) ? words.symbol(label) : null;
      if (word == null) {
        continue;
      }
      if (folded.putIfAbsent(WordForms.folded(word), label) != 0) {
        others.put(WordForms.clean(word), label);
      }
      fillers.set(label, WordForms.isMark(word) && !word.equalsIgnoreCase("<unk>"));
      if (label % (1 + words.size() / SAMPLES) == 0) {
        sample.add(word);
      }
    }
    letterCase = LetterCase.of(sample);
  }

  /** The label of the word as it is spelled, or else in another case, or else 0. */
  public int label(String word) {
    return others.getOrDefault(word, folded.getInt(WordForms.folded(word)));
  }

  public boolean has(String word) {
    return label(word) != 0;
  }

  /** The labels of silences and noises, which may stand within a phrase. */
  BitSet fillers() {
    return (BitSet) fillers.clone();
  }

  /** A new word in the case of the others, if they share one. */
  String cased(String word) {
    return letterCase.apply(word);
  }
}
