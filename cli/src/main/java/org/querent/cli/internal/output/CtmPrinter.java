package org.querent.cli.internal.output;

import org.querent.cli.internal.Console;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;

/** NIST's CTM: for each word the id, channel 1, start, duration, word and confidence. */
final class CtmPrinter extends LinePrinter {
  private final Console console;

  CtmPrinter(Console console) {
    this.console = console;
  }

  @Override
  void printOne(String id, Transcript transcript) {
    for (Word word : transcript.words()) {
      String times =
          Decimals.fixed(word.start(), 3) + " " + Decimals.fixed(word.end() - word.start(), 3);
      String confidence =
          Double.isNaN(word.confidence()) ? "" : " " + Decimals.fixed(word.confidence(), 3);
      console.println(id + " 1 " + times + " " + word.word() + confidence);
    }
  }
}
