package org.querent.train.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.querent.io.internal.LineReader;
import org.querent.lm.internal.SpecialWords;

/** What a line of training text means. The trainer's own reader does the same on bytes. */
public final class Sentences {
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private Sentences() {}

  /**
   * The sentences of a line, without their marks; none is empty. Words end at ASCII white space,
   * and a sentence at {@code <s>}, {@code </s>} or the end of the line.
   */
  public static List<List<String>> of(String line) {
    List<List<String>> sentences = new ArrayList<>();
    List<String> sentence = new ArrayList<>();
    for (String field : LineReader.fields(line + " " + SpecialWords.END)) {
      String word = word(field);
      if (word.equals(SpecialWords.START) || word.equals(SpecialWords.END)) {
        if (!sentence.isEmpty()) {
          sentences.add(sentence);
          sentence = new ArrayList<>();
        }
      } else if (!word.isEmpty()) {
        sentence.add(word);
      }
    }
    return sentences;
  }

  /**
   * The word that a field stands for, which may be empty. Special words may be in capitals, and
   * files that were joined have byte-order marks inside.
   */
  static String word(String field) {
    String word = field.replace(BYTE_ORDER_MARK, "");
    if (word.startsWith("<")) {
      for (String special : SpecialWords.ALL) {
        if (word.equals(special.toUpperCase(Locale.ROOT))) {
          return special;
        }
      }
    }
    return word;
  }
}
