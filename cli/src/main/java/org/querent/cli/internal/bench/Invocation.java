package org.querent.cli.internal.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A command line. Its inputs are absolute paths, and its outputs are names in the folder where it
 * runs.
 *
 * @param input the file on standard input, if any
 */
record Invocation(Program program, List<String> arguments, @Nullable Path input) {
  /**
   * What is run.
   *
   * @param start the words that start it
   * @param build a fingerprint that changes when the program does
   */
  record Program(String name, List<String> start, String build) {
    /** Each argument is its text, and a collection stands for its elements. */
    Invocation with(Object... arguments) {
      List<String> words = new ArrayList<>();
      for (Object argument : arguments) {
        if (argument instanceof Collection<?> several) {
          several.forEach(word -> words.add(word.toString()));
        } else {
          words.add(argument.toString());
        }
      }
      return new Invocation(this, words, null);
    }
  }

  Invocation reading(Path file) {
    return new Invocation(program, arguments, file);
  }

  @Override
  public String toString() {
    return program.name()
        + " "
        + String.join(" ", arguments)
        + (input == null ? "" : " < " + input);
  }
}
