package org.querent.decoder.internal.ctc;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.querent.decoder.internal.ctc.Spelling.Step;

/**
 * Writes words in a model's tokens. Letter case is ignored unless both sides have both cases, and
 * an accented letter matches whether it is one character or two. Threads may share a speller.
 */
public final class Speller {
  private final TokenList tokens;
  private final boolean tokensMixCases;
  private final Map<String, IntList> byText = new HashMap<>();
  private final IntSet alphabet = new IntOpenHashSet();
  private final int longest;

  /** For words that are written in {@code wordCase}. */
  public Speller(TokenList tokens, LetterCase wordCase) {
    this.tokens = tokens;
    tokensMixCases = tokens.letterCase() == LetterCase.MIXED && wordCase != LetterCase.MIXED;
    for (int token : tokens.pieces().toArray()) {
      String text = normalized(tokens.text(token));
      byText.computeIfAbsent(text, key -> new IntArrayList(1)).add(token);
      text.codePoints().forEach(alphabet::add);
    }
    longest = byText.keySet().stream().mapToInt(String::length).max().orElse(0);
  }

  /** Every way to write the word, or nothing if the tokens cannot. */
  public Optional<Spelling> spell(String word) {
    String text = inAlphabet(normalized(word));
    int length = text.length();
    boolean[] reached = new boolean[length + 1];
    reached[0] = true;
    List<Step> steps = new ArrayList<>();
    for (int from = 0; from < length; from++) {
      for (int to = from + 1; reached[from] && to <= Math.min(length, from + longest); to++) {
        for (int token : byText.getOrDefault(text.substring(from, to), IntList.of())) {
          if (from == 0 || !tokens.isInitial(token)) {
            steps.add(new Step(from, to, token));
            reached[to] = true;
          }
        }
      }
    }
    boolean[] leadsOn = new boolean[length + 1];
    leadsOn[length] = true;
    List<Step> kept = new ArrayList<>(steps.size());
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (leadsOn[steps.get(i).to()]) {
        leadsOn[steps.get(i).from()] = true;
        kept.add(steps.get(i));
      }
    }
    Collections.reverse(kept);
    return kept.isEmpty() ? Optional.empty() : Optional.of(new Spelling(text, length, kept, 0));
  }

  private String normalized(String text) {
    String cased = tokensMixCases ? text.toLowerCase(Locale.ROOT) : text;
    return Normalizer.normalize(cased, Normalizer.Form.NFD);
  }

  /** A letter that no token has is tried in the other case. */
  private String inAlphabet(String text) {
    StringBuilder result = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
      int letter = text.codePointAt(at);
      if (alphabet.contains(letter)) {
        result.appendCodePoint(letter);
      } else if (Character.isLowerCase(letter)) {
        result.append(Character.toString(letter).toUpperCase(Locale.ROOT));
      } else {
        result.appendCodePoint(Character.toLowerCase(letter));
      }
    }
    return result.toString();
  }
}
