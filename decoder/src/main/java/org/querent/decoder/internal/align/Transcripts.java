package org.querent.decoder.internal.align;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.querent.decoder.internal.results.TranscriptFile;
import org.querent.decoder.internal.words.Wording;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/** Reads the text to align, and gives for a recording's id the texts that may be meant. */
public final class Transcripts {
  private Transcripts() {}

  /** For several recordings the file is a {@link TranscriptFile}. */
  public static Function<String, List<String>> ofSeveral(String file) {
    Map<String, List<String>> byId = TranscriptFile.read(file);
    return id -> {
      List<String> words = byId.get(id);
      if (words == null) {
        throw new QuerentException(file, "no line has the id '" + id + "'");
      }
      return List.of(String.join(" ", words));
    };
  }

  /**
   * For one recording it is the line with its id, or else the whole text. The text of hello.wav may
   * well begin with "hello", and then the audio must decide.
   */
  public static List<String> ofOne(Path file, String id) {
    List<String> lines = new ArrayList<>();
    try (LineReader reader = LineReader.open(file)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        lines.add(String.join(" ", Wording.tokens(line)));
      }
    }
    String whole = String.join(" ", lines).strip();
    boolean isWord = id.codePoints().allMatch(Character::isLetter);
    for (String line : lines) {
      if (line.endsWith(" (" + id + ")")) {
        return List.of(line.substring(0, line.lastIndexOf(" (")));
      }
      if (line.startsWith(id + " ")) {
        String own = line.substring(id.length() + 1);
        return isWord ? List.of(own, whole) : List.of(own);
      }
    }
    return List.of(whole);
  }
}
