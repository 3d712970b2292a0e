package org.querent.cli.internal.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/** Plain text for timing LM queries, and an almost empty one for timing the loading. */
record Sentences(Path file, Path stub) {
  static Sentences prepare(Path text, WorkFolder work) {
    Path folder =
        work.prepare(
            "text",
            "the sentences",
            List.of(work.fingerprint(text)),
            shop -> {
              LmFiles.unpack(text, /* target= */ shop.file("text"));
              Files.writeString(shop.file("stub"), "\n");
            });
    return new Sentences(folder.resolve("text"), folder.resolve("stub"));
  }

  /** The number on the line that starts with {@code label}. */
  static double numberAfter(String label, Path output) {
    try (LineReader lines = LineReader.open(output)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith(label)) {
          String number = LineReader.fields(line.substring(label.length())).get(0);
          return number.matches("[0-9.]+(e\\+?[0-9]+)?") ? Double.parseDouble(number) : Double.NaN;
        }
      }
    }
    throw new QuerentException(output, "the program printed no perplexity");
  }
}
