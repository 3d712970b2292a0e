package org.querent.decoder.internal.words;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.io.Progress;
import org.querent.io.internal.LineReader;

/** A phrase on each line, and after a colon, tab, comma, semicolon or space perhaps its weight. */
public final class HotwordFile {
  private static final Pattern WEIGHT =
      Pattern.compile(
          "([:;,\\t ])[ \"]{0,9}([-+]?(?:\\d{1,20}(?:[.,]\\d{0,20})?|\\.\\d{1,20})(?:[eE][-+]?\\d{1,3})?)\"?$");

  private static final Pattern SEVERAL = Pattern.compile("[,;\\t]\\s{0,9}\"?\\p{L}");

  private final LineReader lines;
  private final Progress progress;
  private final Set<String> doubts = new HashSet<>();

  private HotwordFile(LineReader lines, Progress progress) {
    this.lines = lines;
    this.progress = progress;
  }

  /** Skips empty lines and those that begin with #. */
  public static List<Phrase> read(Path file, Progress progress) {
    List<Phrase> phrases = new ArrayList<>();
    try (LineReader lines = LineReader.open(file)) {
      HotwordFile reader = new HotwordFile(lines, progress);
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String text = withoutEmptyCells(WordForms.clean(line));
        if (!text.isEmpty() && !text.startsWith("#")) {
          phrases.add(reader.parse(text));
        }
      }
      if (phrases.isEmpty()) {
        progress.warn(lines.name() + " has no hot words");
      }
    }
    return phrases;
  }

  private static String withoutEmptyCells(String line) {
    int end = line.length();
    while (end > 0 && ",; \t".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    return line.substring(0, end).strip();
  }

  private Phrase parse(String line) {
    Matcher weight = WEIGHT.matcher(line);
    boolean weighted = weight.find();
    String text = weighted ? withoutEmptyCells(line.substring(0, weight.start())) : line;
    if (SEVERAL.matcher(text).find()) {
      doubt("'" + text + "' is taken as one phrase", "give each hot word a line of its own");
    }
    if (!weighted) {
      return Phrase.of(text);
    }
    if (text.isEmpty()) {
      throw lines.error("a weight stands here without a word");
    }
    String number = weight.group(2);
    if (weight.group(1).equals(" ") && !text.endsWith(":") && number.matches("\\d+")) {
      doubt(
          number + " is taken as the weight of '" + text + "'",
          "put a colon before a weight, and write spoken numbers as words");
    }
    try {
      return Phrase.of(text, Float.parseFloat(number.replace(',', '.')));
    } catch (IllegalArgumentException e) {
      throw lines.error(String.valueOf(e.getMessage()));
    }
  }

  private void doubt(String reading, String advice) {
    if (doubts.add(advice)) {
      progress.warn(String.valueOf(lines.error(reading + "; " + advice).getMessage()));
    }
  }
}
