package org.querent.decoder.internal.ctc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.querent.decoder.internal.compile.GraphWords;
import org.querent.decoder.internal.compile.Lexicon;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/**
 * The words of a CTC graph, as the LM writes them.
 *
 * @param names by label, with {@code <eps>} first
 * @param spellings by label
 */
public record SpelledWords(List<String> names, List<List<Spelling>> spellings) {
  /** Below this share of the LM's words, the tokens are for another language. */
  private static final double LEAST_SHARE = 0.25;

  private static final int EXAMPLES = 3;

  /** Those words that the tokens can write. {@code source} names the tokens in a message. */
  public static SpelledWords of(
      List<String> words, TokenList tokens, Object source, Progress progress) {
    Speller speller = new Speller(tokens, LetterCase.of(words));
    List<String> names = new ArrayList<>(List.of("<eps>"));
    List<List<Spelling>> spellings = new ArrayList<>(List.of(List.of()));
    List<String> missing = new ArrayList<>();
    for (String word : words) {
      if (!TokenList.looksLikeMark(word) && !word.equals("#0")) {
        Optional<Spelling> spelling = speller.spell(word);
        (spelling.isPresent() ? names : missing).add(word);
        spelling.ifPresent(found -> spellings.add(List.of(found)));
      }
    }
    if (!missing.isEmpty()) {
      int total = names.size() - 1 + missing.size();
      String coverage =
          String.format(
              Locale.ROOT,
              "the tokens cannot spell %d of the %d words, such as %s",
              missing.size(),
              total,
              String.join(", ", missing.subList(0, Math.min(EXAMPLES, missing.size()))));
      if (names.size() - 1 < LEAST_SHARE * total) {
        throw new QuerentException(
            source, coverage + "; they are for another script, or are phones that need --lexicon");
      }
      progress.warn(source + ": " + coverage + "; those cannot be recognized");
    }
    return new SpelledWords(names, spellings);
  }

  /** Those words that a lexicon has. A separator at either end of an entry is implied. */
  public static SpelledWords ofLexicon(
      List<String> words, TokenList tokens, Path lexicon, Progress progress) {
    GraphWords found =
        GraphWords.of(words, Lexicon.read(lexicon, tokens.names(), progress), progress);
    List<List<Spelling>> spellings = new ArrayList<>();
    for (List<Lexicon.Pronunciation> entries : found.pronunciations()) {
      spellings.add(entries.stream().map(entry -> spelling(entry, tokens, lexicon)).toList());
    }
    return new SpelledWords(found.names(), spellings);
  }

  static Spelling spelling(Lexicon.Pronunciation entry, TokenList tokens, Object lexicon) {
    int[] all = entry.phones();
    int from = all[0] == tokens.separator() ? 1 : 0;
    int to = all.length - (all[all.length - 1] == tokens.separator() ? 1 : 0);
    if (from >= to || Arrays.stream(all).anyMatch(token -> token == tokens.blank())) {
      throw new QuerentException(
          lexicon, "the word '" + entry.word() + "' is spelled with the blank, or with no letter");
    }
    return Spelling.of(Arrays.copyOfRange(all, from, to), entry.cost());
  }
}
