package org.querent.decoder.internal.results;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.kaldi.Location;
import org.querent.io.internal.kaldi.Specifier;

/** Reads Kaldi's {@code text}: a line for each utterance, with its id and then its words. */
public final class TranscriptFile {
  private TranscriptFile() {}

  /** The words of each id in the file's order. The name may have a prefix such as {@code ark:}. */
  public static Map<String, List<String>> read(String name) {
    Path path = Location.path(Specifier.parse(name).target());
    Map<String, List<String>> transcripts = new LinkedHashMap<>();
    try (LineReader lines = LineReader.open(path)) {
      for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
        if (transcripts.put(line.get(0), line.subList(1, line.size())) != null) {
          throw lines.error(
              "the id '" + line.get(0) + "' is there twice; each line needs its own, then words");
        }
      }
    }
    return transcripts;
  }

  /** The form in which words are compared: an accent is the same however it is encoded. */
  public static String comparable(String word, boolean ignoreCase) {
    String composed = Normalizer.normalize(word, Normalizer.Form.NFC);
    return ignoreCase ? composed.toLowerCase(Locale.ROOT) : composed;
  }
}
