package org.querent.acoustic.internal.sphinx;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.querent.io.internal.LineReader;

/** The filler words of a Sphinx model, such as {@code <sil>} and {@code [NOISE]}. */
public final class NoiseDictionary {
  private NoiseDictionary() {}

  /**
   * The phones of each word in a model folder's {@code noisedict}, in file order. The sentence
   * marks are left out, and {@code <sil>} is always there, even without the file.
   */
  public static Map<String, List<String>> read(Path folder) {
    Map<String, List<String>> words = new LinkedHashMap<>();
    words.put("<sil>", List.of("SIL"));
    Path file = folder.resolve("noisedict");
    if (Files.exists(file)) {
      try (LineReader lines = LineReader.open(file)) {
        for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
          String word = line.get(0);
          if (word.startsWith("##") || word.startsWith(";;")) {
            continue;
          }
          if (line.size() < 2) {
            throw lines.error("the word " + word + " has no phones");
          }
          words.put(word, List.copyOf(line.subList(1, line.size())));
        }
      }
    }
    words.remove("<s>");
    words.remove("</s>");
    return words;
  }
}
