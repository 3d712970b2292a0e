package org.querent.decoder.internal.compile;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.querent.lm.Vocabulary;

/** The ways in which one word gets written. */
public final class WordForms {
  private static final Pattern INVISIBLE = Pattern.compile("[\u00ad\u200b\u2060\ufeff]");
  private static final Pattern SPACE = Pattern.compile("[\\p{Z}\u0085]");
  private static final Pattern APOSTROPHE = Pattern.compile("[\u2018\u2019\u02bc]");
  private static final Pattern MARK = Pattern.compile("<.+>|\\[.+]|\\{.+}|\\+.+\\+|!(?i:sil)");

  private WordForms() {}

  /** Text with plain spaces and apostrophes, composed accents and no invisible marks. */
  public static String clean(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        String plain = SPACE.matcher(INVISIBLE.matcher(text).replaceAll("")).replaceAll(" ");
        return Normalizer.normalize(APOSTROPHE.matcher(plain).replaceAll("'"), Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** What is equal for all ways to write one word. */
  public static String folded(String word) {
    return clean(word).toLowerCase(Locale.ROOT);
  }

  /** An LM's id of the word as it is, or else in lower or in upper case. */
  public static int idInAnyCase(Vocabulary vocabulary, String word) {
    int id = vocabulary.id(word);
    id = id == vocabulary.unknown() ? vocabulary.id(word.toLowerCase(Locale.ROOT)) : id;
    return id == vocabulary.unknown() ? vocabulary.id(word.toUpperCase(Locale.ROOT)) : id;
  }

  /** Whether this is how toolkits write a noise or a silence, and no spoken word. */
  public static boolean isMark(String word) {
    return !word.isEmpty() && !Character.isLetter(word.charAt(0)) && MARK.matcher(word).matches();
  }
}
