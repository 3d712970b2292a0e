package org.querent.lm.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The three words that every vocabulary has. */
public final class SpecialWords {
  public static final String UNKNOWN = "<unk>";
  public static final String START = "<s>";
  public static final String END = "</s>";
  public static final List<String> ALL = List.of(UNKNOWN, START, END);

  private SpecialWords() {}

  /**
   * The same words under the same ids, with all three special words: one that is only there in
   * capitals is respelled, and one that is missing is appended.
   */
  public static List<String> complete(List<String> words) {
    List<String> result = new ArrayList<>(words);
    for (String special : ALL) {
      if (!result.contains(special)) {
        int capitals = result.indexOf(special.toUpperCase(Locale.ROOT));
        if (capitals >= 0) {
          result.set(capitals, special);
        } else {
          result.add(special);
        }
      }
    }
    return result;
  }
}
