package org.querent.cli.internal;

import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;

/** One command of the program. It parses, calls a library and prints; it holds no algorithm. */
public interface Command {
  /**
   * What {@code --help} shows.
   *
   * @param name one word, or two as in "lm score"
   * @param operands what follows the options, as in "MODEL [TEXT]"
   * @param summary one line
   * @param example a whole command line
   */
  record Help(String name, String operands, String summary, String example) {}

  Help help();

  Options options();

  /** Does the work. A fault that ends it is thrown; one that it outlives goes to the console. */
  void run(Arguments arguments, Console console);

  /** An option with a value. */
  static Option option(String name, String value, String description) {
    return Option.builder().longOpt(name).hasArg().argName(value).desc(description).get();
  }

  /** An option without a value. */
  static Option flag(String name, String description) {
    return Option.builder().longOpt(name).desc(description).get();
  }
}
