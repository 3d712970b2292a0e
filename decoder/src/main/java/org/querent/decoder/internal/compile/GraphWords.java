package org.querent.decoder.internal.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/**
 * The words of an LM that a lexicon can pronounce, spelled as in the LM.
 *
 * @param names by label, with {@code <eps>} first
 * @param pronunciations by label
 */
public record GraphWords(List<String> names, List<List<Pronunciation>> pronunciations) {
  private static final Set<String> MARKS = Set.of("<s>", "</s>", "<eps>", "#0");

  /** Below this share of the shorter word list, the two files do not belong together. */
  private static final double LEAST_SHARE = 0.25;

  public static GraphWords of(List<String> lmWords, Lexicon lexicon, Progress progress) {
    List<String> names = new ArrayList<>(List.of("<eps>"));
    List<List<Pronunciation>> pronunciations = new ArrayList<>(List.of(List.of()));
    List<String> missing = new ArrayList<>();
    for (String word : lmWords) {
      if (MARKS.contains(word.toLowerCase(Locale.ROOT))) {
        continue;
      }
      List<Pronunciation> found = lexicon.pronunciations(word);
      if (!found.isEmpty()) {
        names.add(word);
        pronunciations.add(found);
      } else if (!word.equalsIgnoreCase("<unk>")) {
        missing.add(word);
      }
    }
    int shared = names.size() - 1;
    int total = shared + missing.size();
    String examples =
        missing.isEmpty()
            ? ""
            : " (it lacks "
                + String.join(", ", missing.subList(0, Math.min(3, missing.size())))
                + (missing.size() > 3 ? ", ...)" : ")");
    String coverage =
        "the lexicon has only " + shared + " of the LM's " + total + " words" + examples;
    if (shared == 0 || shared < LEAST_SHARE * Math.min(total, lexicon.size())) {
      throw new QuerentException(
          lexicon.name(), coverage + "; check that both are of one language and spelling");
    }
    if (!missing.isEmpty()) {
      progress.warn(lexicon.name() + ": " + coverage + "; the others cannot be recognized");
    }
    return new GraphWords(List.copyOf(names), pronunciations);
  }
}
