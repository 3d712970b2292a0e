package org.querent.train.internal.text;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.querent.io.QuerentException;

/** Takes the chunks of files in order, knows the line, and turns fields into ids. */
abstract class Parser {
  /** The id of a field that is nothing but a byte-order mark. */
  static final int BLANK = -2;

  private static final int NOT_ASKED = -3;

  private final ToIntFunction<String> vocabulary;
  private int[] ids = {};
  private String fileName = "";

  /** The subclass counts the lines. */
  long line;

  /** The vocabulary is asked once for each chunk that uses a word, and answers -1 or more. */
  Parser(ToIntFunction<String> vocabulary) {
    this.vocabulary = vocabulary;
  }

  abstract void parse(Chunk chunk);

  final void accept(Chunk chunk) {
    fileName = chunk.fileName;
    line = chunk.startsFile ? 1 : line;
    if (ids.length < chunk.words.length) {
      ids = new int[2 * chunk.words.length];
    }
    Arrays.fill(ids, 0, chunk.words.length, NOT_ASKED);
    parse(chunk);
  }

  final int id(Chunk chunk, int field) {
    if (ids[field] == NOT_ASKED) {
      ids[field] = id(word(chunk, field));
    }
    return ids[field];
  }

  final int id(String word) {
    return word.isEmpty() ? BLANK : vocabulary.applyAsInt(word);
  }

  final String word(Chunk chunk, int field) {
    String word = chunk.words[field];
    if (word == null) {
      throw error(String.valueOf(chunk.fault(field)));
    }
    return word;
  }

  final String place() {
    return fileName + ": line " + line;
  }

  final QuerentException error(String cause) {
    return new QuerentException(place(), cause);
  }
}
