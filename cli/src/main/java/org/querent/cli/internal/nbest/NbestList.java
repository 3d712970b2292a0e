package org.querent.cli.internal.nbest;

import java.util.List;
import java.util.regex.Pattern;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.results.Hypothesis;
import org.querent.decoder.internal.results.TimedWord;
import org.querent.io.internal.LineReader;

/** The hypotheses for one input, as a file gives them. What it does not give is NaN. */
record NbestList(String source, String id, List<Transcript> entries) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");

  /** Far beyond any real cost or time, and small enough that sums stay finite. */
  private static final double LARGEST = 1e30;

  static List<Word> untimed(List<String> words) {
    return words.stream()
        .<Word>map(word -> new TimedWord(word, Double.NaN, Double.NaN, Double.NaN))
        .toList();
  }

  static Transcript entry(List<Word> words, double cost, double graph, double acoustic) {
    return new Hypothesis(words, cost, acoustic, graph, true, List.of());
  }

  /** A number in the current line. */
  static double number(String text, String what, LineReader in) {
    double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    if (!(Math.abs(value) < LARGEST)) {
      String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
      throw in.error(what + " must be a finite number, not '" + shown + "'");
    }
    return value;
  }
}
