package org.querent.cli.internal.live;

import java.util.List;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.output.EventPrinter;
import org.querent.cli.internal.output.Format;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.Partial;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.Decoding;

/** Prints the news of a live input, and flushes each. Only JSON has a form for partial results. */
final class LiveReport {
  private static final List<Object> NOTHING = List.of("", 0);

  private final String id;
  private final Decoding decoding;
  private final boolean json;
  private final EventPrinter events;
  private final TranscriptPrinter printer;
  private final Console console;
  private List<Object> shown = NOTHING;
  private boolean printedAny;

  LiveReport(String id, Decoding decoding, Format format, Console console) {
    this.id = id;
    this.decoding = decoding;
    this.json = format == Format.JSON;
    this.events = new EventPrinter(console);
    this.printer = format.printer(console);
    this.console = console;
  }

  /** Prints the partial result if its words have changed, or more of them are stable. */
  void partial() {
    if (json) {
      Partial partial = decoding.partial();
      List<Object> now = List.of(partial.text(), partial.stable().size());
      if (!now.equals(shown)) {
        shown = now;
        events.partial(id, decoding.seconds(), partial, null);
      }
    }
  }

  /**
   * Ends the utterance. An empty one is printed only to take back a partial result, or as the one
   * line of an input that has had none.
   */
  void utterance(boolean last) {
    Transcript transcript = decoding.endUtterance().transcript();
    if (!transcript.words().isEmpty() || !shown.equals(NOTHING) || (last && !printedAny)) {
      if (json) {
        events.result(id, decoding.seconds(), transcript);
      } else {
        printer.print(id, transcript);
        console.flush();
      }
      printedAny = true;
    }
    shown = NOTHING;
  }
}
