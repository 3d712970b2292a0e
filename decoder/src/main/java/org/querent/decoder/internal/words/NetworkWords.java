package org.querent.decoder.internal.words;

import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.decoder.internal.compile.WordNetwork;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;

/** Gives the words of a grammar or a transcript their labels, and then their pronunciations. */
public final class NetworkWords {
  private final Pronouncer pronouncer;
  private final Wording wording;
  private final Object2IntLinkedOpenHashMap<String> labels = new Object2IntLinkedOpenHashMap<>();

  /** {@code texts} are all that {@link #labels} will be asked for. */
  public NetworkWords(List<String> texts, Pronouncer pronouncer) {
    this.pronouncer = pronouncer;
    List<String> tokens = texts.stream().flatMap(text -> Wording.tokens(text).stream()).toList();
    this.wording = new Wording(tokens, word -> false, pronouncer::listed);
  }

  /** The labels of the words of a text, which do not depend on letter case. */
  public int[] labels(String text) {
    return wording.allWords(text).stream()
        .map(WordForms::folded)
        .mapToInt(word -> labels.computeIfAbsent(word, (String key) -> labels.size() + 1))
        .toArray();
  }

  /**
   * The network of an acceptor of those labels. Its words are spelled as in the dictionary.
   *
   * @throws QuerentException if a word cannot be said
   */
  public WordNetwork network(Fst fst, Object source, Progress progress) {
    Map<String, List<Pronunciation>> found = pronouncer.pronounce(labels.keySet(), progress);
    List<String> unknown = labels.keySet().stream().filter(w -> !found.containsKey(w)).toList();
    if (!unknown.isEmpty()) {
      throw new QuerentException(
          source,
          "no pronunciation can be found for "
              + Wording.named(unknown)
              + "; write numbers and signs as words, or give a --lexicon");
    }
    List<String> names = new ArrayList<>(List.of("<eps>"));
    List<List<Pronunciation>> pronunciations = new ArrayList<>(List.of(List.of()));
    for (String word : labels.keySet()) {
      List<Pronunciation> all = Objects.requireNonNull(found.get(word));
      names.add(all.get(0).word());
      pronunciations.add(all);
    }
    return new WordNetwork(names, pronunciations, fst);
  }
}
