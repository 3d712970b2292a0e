package org.querent.decoder.internal.ctc;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.LineReader;

/** Reads the names of a model's tokens in the order of their ids. Formats are told by content. */
public final class TokenFiles {
  private static final List<String> USUAL_NAMES =
      List.of("vocab.json", "tokens.txt", "tokenizer.json", "tokenizer.model", "vocab.txt");

  private static final int MAX_BYTES = 1 << 26;
  private static final Pattern JSON = Pattern.compile("\\s*+(\\{\\s*+[\"}]|\\[\\s*+[\"\\]])");

  private TokenFiles() {}

  /** The token list in a model's folder, if it has one. */
  public static Optional<Path> in(Path folder) {
    return USUAL_NAMES.stream().map(folder::resolve).filter(Files::isRegularFile).findFirst();
  }

  /** The names, of which there is at least one. */
  public static List<String> read(Path file) {
    String name = Inputs.name(file);
    byte[] bytes = bytes(file);
    List<String> names;
    if (SentencePieceModel.matches(bytes)) {
      names = SentencePieceModel.pieces(bytes, name);
    } else {
      List<String> lines = lines(bytes, name);
      String text = String.join("\n", lines);
      names =
          JSON.matcher(text).lookingAt()
              ? JsonTokens.read(text, name, addedTokens(file))
              : TextTokens.read(lines, name);
    }
    if (names.isEmpty()) {
      throw new QuerentException(name, "the token list is empty");
    }
    return names;
  }

  /** Hugging Face keeps the tokens that were added to a vocab.json in a file beside it. */
  private static Optional<JsonTokens.Source> addedTokens(Path file) {
    return Stream.of(file.resolveSibling("added_tokens.json"))
        .filter(added -> file.endsWith("vocab.json") && Files.isRegularFile(added))
        .map(
            added ->
                new JsonTokens.Source(
                    String.join("\n", lines(bytes(added), added.toString())), added.toString()))
        .findFirst();
  }

  private static byte[] bytes(Path file) {
    try (InputStream in = Inputs.open(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      if (bytes.length == MAX_BYTES) {
        throw new QuerentException(file, "a file of 64 MB or more is no token list");
      }
      return bytes;
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }

  private static List<String> lines(byte[] bytes, String name) {
    List<String> lines = new ArrayList<>();
    try (LineReader reader = new LineReader(new ByteArrayInputStream(bytes), name)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        lines.add(line);
      }
    }
    return lines;
  }
}
