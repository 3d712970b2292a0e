package org.querent.decoder.internal.results;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.kaldi.Location;
import org.querent.io.internal.kaldi.Specifier;

/**
 * Reads transcripts, a line for each utterance. In Kaldi's {@code text} the id comes first. In the
 * files of sclite and Sphinx it comes last, as {@code (id)} or {@code (id score)}; a file is read
 * that way if each of its lines ends so, and with an id of its own.
 */
public final class TranscriptFile {
  private static final Pattern ID_LAST = Pattern.compile("(.*?) ?\\(([^ ()]+)(?: -?[0-9]+)?\\)");
  private static final Set<String> SENTENCE_MARKS = Set.of("", "<s>", "</s>");

  private record Line(long number, List<String> fields) {}

  private TranscriptFile() {}

  /** The words of each id in the file's order. The name may have a prefix such as {@code ark:}. */
  public static Map<String, List<String>> read(String name) {
    Path path = Location.path(Specifier.parse(name).target());
    List<Line> lines = new ArrayList<>();
    try (LineReader reader = LineReader.open(path)) {
      for (List<String> row = reader.readFields(); row != null; row = reader.readFields()) {
        lines.add(new Line(reader.lineNumber(), row));
      }
    }
    return withIdsLast(lines).orElseGet(() -> withIdsFirst(lines, path));
  }

  private static Map<String, List<String>> withIdsFirst(List<Line> lines, Path path) {
    Map<String, List<String>> transcripts = new LinkedHashMap<>();
    for (Line line : lines) {
      List<String> fields = line.fields();
      if (transcripts.put(fields.get(0), fields.subList(1, fields.size())) != null) {
        throw new QuerentException(
            Inputs.name(path),
            "line " + line.number(),
            "the id '" + fields.get(0) + "' is there twice; each line needs its own, then words");
      }
    }
    return transcripts;
  }

  private static Optional<Map<String, List<String>>> withIdsLast(List<Line> lines) {
    Map<String, List<String>> transcripts = new LinkedHashMap<>();
    for (Line line : lines) {
      Matcher parts = ID_LAST.matcher(String.join(" ", line.fields()));
      if (!parts.matches() || transcripts.containsKey(parts.group(2))) {
        return Optional.empty();
      }
      transcripts.put(
          parts.group(2),
          Arrays.stream(parts.group(1).split(" "))
              .filter(w -> !SENTENCE_MARKS.contains(w))
              .toList());
    }
    return Optional.of(transcripts);
  }

  /** The form in which words are compared: an accent is the same however it is encoded. */
  public static String comparable(String word, boolean ignoreCase) {
    String composed = Normalizer.normalize(word, Normalizer.Form.NFC);
    return ignoreCase ? composed.toLowerCase(Locale.ROOT) : composed;
  }
}
