package org.querent.decoder.internal.words;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.io.internal.LineReader;

/**
 * Finds the words in text that was written for people. Punctuation belongs to a word only where the
 * graph or the dictionary says so, as in "mr." or "x-ray".
 */
public final class Wording {
  private static final Pattern BETWEEN_PARTS = Pattern.compile("[^\\p{L}\\p{M}\\p{N}']+");
  private static final int NAMED = 20;

  private final Predicate<String> inGraph;
  private final Set<String> inDictionary;

  /**
   * Looks up every form of the {@link #tokens} that will be asked for.
   *
   * @param dictionary gives those of some words that it has
   */
  public Wording(
      Collection<String> tokens, Predicate<String> inGraph, UnaryOperator<Set<String>> dictionary) {
    this.inGraph = inGraph;
    Set<String> doubtful = new HashSet<>();
    for (String token : tokens) {
      if (!parts(token).equals(List.of(token))) {
        doubtful.addAll(forms(token));
      }
    }
    doubtful.removeIf(inGraph);
    inDictionary = doubtful.isEmpty() ? Set.of() : dictionary.apply(doubtful);
  }

  /** What stands between the spaces of a text. */
  public static List<String> tokens(String text) {
    return LineReader.fields(WordForms.clean(text));
  }

  /** The words of a token: none for punctuation alone, and several for an unknown compound. */
  public List<String> words(String token) {
    List<String> forms = forms(token);
    for (Predicate<String> known : List.<Predicate<String>>of(inGraph, inDictionary::contains)) {
      for (String form : forms) {
        if (known.test(form)) {
          return List.of(form);
        }
      }
    }
    return parts(token);
  }

  private static List<String> parts(String token) {
    return Arrays.stream(BETWEEN_PARTS.split(token))
        .map(part -> trimmed(part, Wording::isLetter))
        .filter(part -> !part.isEmpty())
        .toList();
  }

  /** The words of a text, all of whose tokens were given. */
  public List<String> allWords(String text) {
    List<String> words = new ArrayList<>();
    tokens(text).forEach(token -> words.addAll(words(token)));
    return words;
  }

  /** Some words for a message. */
  public static String named(Collection<String> words) {
    String some = String.join(", ", words.stream().limit(NAMED).toList());
    return words.size() > NAMED ? some + " and " + (words.size() - NAMED) + " more" : some;
  }

  /** The token, then without the punctuation around it, and then without quotes too. */
  private static List<String> forms(String token) {
    String bare = trimmed(token, Wording::isLetter);
    return bare.isEmpty()
        ? List.of()
        : List.of(token, trimmed(token, c -> c == '\'' || isLetter(c)), bare);
  }

  private static String trimmed(String token, IntPredicate kept) {
    int from = 0;
    int to = token.length();
    while (from < to && !kept.test(token.codePointAt(from))) {
      from += Character.charCount(token.codePointAt(from));
    }
    while (from < to && !kept.test(token.codePointBefore(to))) {
      to -= Character.charCount(token.codePointBefore(to));
    }
    return token.substring(from, to);
  }

  private static boolean isLetter(int c) {
    int type = Character.getType(c);
    return Character.isLetterOrDigit(c)
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK;
  }
}
