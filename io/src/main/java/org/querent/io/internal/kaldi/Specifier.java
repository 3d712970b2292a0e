package org.querent.io.internal.kaldi;

import java.util.List;
import java.util.Set;

/**
 * A table's name on the command line, with or without a prefix such as {@code ark,t:}.
 *
 * @param options the words of the prefix
 * @param target the rest
 */
public record Specifier(List<String> options, String target) {
  /**
   * Apart from the kind and the mode, these are hints that change nothing when reading in order.
   */
  private static final Set<String> KNOWN =
      Set.of("ark", "scp", "t", "b", "f", "nf", "o", "no", "s", "ns", "cs", "ncs", "p", "np", "bg");

  public static Specifier parse(String text) {
    int colon = text.indexOf(':');
    List<String> options = List.of(text.substring(0, Math.max(colon, 0)).split(" *, *"));
    return KNOWN.containsAll(options) && (options.contains("ark") || options.contains("scp"))
        ? new Specifier(options, text.substring(colon + 1).strip())
        : new Specifier(List.of(), text);
  }

  public boolean has(String option) {
    return options.contains(option);
  }
}
