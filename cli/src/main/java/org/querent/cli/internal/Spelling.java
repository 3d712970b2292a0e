package org.querent.cli.internal;

import java.util.Collection;
import java.util.Comparator;

/** Suggests the nearest name for a mistyped one. */
final class Spelling {
  private Spelling() {}

  /** A clause such as "; did you mean --beam?", or nothing when no name is near. */
  static String suggest(String typed, Collection<String> names) {
    return names.stream()
        .filter(name -> name.startsWith(typed) || distance(typed, name) <= 1 + typed.length() / 4)
        .min(Comparator.comparingInt(name -> name.startsWith(typed) ? 0 : distance(typed, name)))
        .map(name -> "; did you mean " + name + "?")
        .orElse("");
  }

  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
