package org.querent.decoder.internal.correction;

import java.util.Locale;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.LanguageModel;

/** A small and a large LM, matched to the labels of a graph or lattice. Threads share it. */
public final class LmPair {
  private static final int LOOKUP_CACHE_BITS = 13;

  /** A model, and what to call it in a message. */
  public record Named(LanguageModel model, String name) {}

  private final WordMap small;
  private final WordMap large;

  private LmPair(WordMap small, WordMap large) {
    this.small = small;
    this.large = large;
  }

  /**
   * Matches the words, reports those that the large LM lacks, and refuses a model that plainly
   * belongs to other words.
   *
   * @param labels one more than the highest output label
   * @param words the word of each label, or null for a label that is not in use
   */
  public static LmPair of(
      int labels,
      IntFunction<@Nullable String> words,
      Named small,
      Named large,
      Progress progress) {
    WordMap smallWords = match(small, labels, words);
    WordMap largeWords = match(large, labels, words);
    // A word table may list a whole lexicon, but only the small LM's words can be on an arc.
    int missing = 0;
    int known = 0;
    for (int label = 1; label < labels; label++) {
      if (smallWords.id(label) >= 0) {
        known++;
        missing += largeWords.id(label) == WordMap.MISSING ? 1 : 0;
      }
    }
    if (missing > 0) {
      progress.warn(describeMissing(large.name(), largeWords, missing, known));
    }
    return new LmPair(smallWords, largeWords);
  }

  /** How many of the words in use the small LM lacks. For the LM inside a graph it is none. */
  public int missingFromSmall() {
    return small.missing();
  }

  /** A correction for one thread, with both caches. */
  public Correction newCorrection() {
    return new ArcCache(new LmCorrection(small, large, LOOKUP_CACHE_BITS));
  }

  /** A correction for one thread that asks the models at each step. */
  public Correction newUncachedCorrection() {
    return new LmCorrection(small, large, 0);
  }

  private static WordMap match(Named lm, int labels, IntFunction<@Nullable String> words) {
    WordMap map = WordMap.of(lm.model(), labels, words);
    int own = lm.model().vocabulary().size() - 3;
    // A model of a narrow domain lacks most of the graph's words, but the graph has most of its.
    if (map.missing() > map.found() && 2 * map.found() <= own) {
      throw new QuerentException(
          lm.name(),
          String.format(
              Locale.ROOT,
              "the LM shares only %d of its %d words with the %d of the graph, and lacks '%s';"
                  + " it is for another language or word list, in any letter case",
              map.found(),
              own,
              map.found() + map.missing(),
              map.example()));
    }
    return map;
  }

  private static String describeMissing(String name, WordMap map, int missing, int known) {
    String treatment = "each takes the probability of <unk>";
    if (map.missingOffset() > 0) {
      treatment = "it has no <unk>, so each takes a log10 probability of " + (int) WordMap.FLOOR;
    } else if (map.missingOffset() < 0) {
      treatment = "they share the probability of <unk>";
    }
    return String.format(
        Locale.ROOT,
        "%s lacks %d of the graph's %d words%s; %s",
        name,
        missing,
        known,
        2 * missing > known ? ", which is most of them (is it the right word list?)" : "",
        treatment);
  }
}
