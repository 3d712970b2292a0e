package org.querent.cli.internal.output;

import static java.util.stream.Collectors.joining;

import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Console;
import org.querent.decoder.Partial;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;

/** JSON lines for a program that is waiting: each has a {@code type}, and is flushed at once. */
public final class EventPrinter {
  private final JsonPrinter printer;
  private final Console console;

  public EventPrinter(Console console) {
    this.printer = new JsonPrinter(console);
    this.console = console;
  }

  /**
   * The guess at an utterance after {@code seconds} of its input.
   *
   * @param endpoint whether it seems to be over, for a reader who has to end it; else null
   */
  public void partial(String id, double seconds, Partial partial, @Nullable Boolean endpoint) {
    print(
        "partial",
        id,
        json -> {
          JsonPrinter.number(json, "time", seconds, 3);
          json.writeStringField("text", partial.text());
          json.writeStringField(
              "stable", partial.stable().stream().map(Word::word).collect(joining(" ")));
          if (endpoint != null) {
            json.writeBooleanField("endpoint", endpoint);
          }
        });
  }

  /** An utterance that has ended, with all the fields of {@code --format json}. */
  public void result(String id, double seconds, Transcript transcript) {
    print(
        "final",
        id,
        json -> {
          JsonPrinter.number(json, "time", seconds, 3);
          JsonPrinter.transcript(json, transcript);
        });
  }

  /** A request that failed. */
  public void error(String id, String message) {
    print("error", id, json -> json.writeStringField("message", message));
  }

  /** That the models are loaded, and take scores of this shape. */
  public void ready(int columns, double frameSeconds) {
    printer.line(
        json -> {
          json.writeStringField("type", "ready");
          json.writeNumberField("columns", columns);
          JsonPrinter.number(json, "frame_shift", frameSeconds, 6);
        });
    console.flush();
  }

  private void print(String type, String id, JsonPrinter.Fields fields) {
    printer.line(
        json -> {
          json.writeStringField("type", type);
          json.writeStringField("id", id);
          fields.write(json);
        });
    console.flush();
  }
}
