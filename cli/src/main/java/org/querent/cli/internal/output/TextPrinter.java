package org.querent.cli.internal.output;

import org.querent.cli.internal.Console;
import org.querent.decoder.Transcript;

/** Kaldi's text format: the id, then the words. */
final class TextPrinter extends LinePrinter {
  private final Console console;

  TextPrinter(Console console) {
    this.console = console;
  }

  @Override
  void printOne(String id, Transcript transcript) {
    console.println(transcript.words().isEmpty() ? id : id + " " + transcript.text());
  }
}
