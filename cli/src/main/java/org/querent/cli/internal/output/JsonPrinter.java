package org.querent.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.querent.cli.internal.Console;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;

/** One JSON object a line. */
final class JsonPrinter implements TranscriptPrinter {
  private final JsonFactory factory = new JsonFactory();
  private final Console console;

  JsonPrinter(Console console) {
    this.console = console;
  }

  /** Writes some fields of an object. */
  interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  @Override
  public void print(String id, Transcript transcript) {
    line(
        json -> {
          json.writeStringField("id", id);
          transcript(json, transcript);
        });
  }

  void line(Fields fields) {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = factory.createGenerator(line)) {
      json.writeStartObject();
      fields.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    console.println(line.toString());
  }

  static void transcript(JsonGenerator json, Transcript transcript) throws IOException {
    fields(json, transcript);
    json.writeBooleanField("reached_final", transcript.reachedFinal());
    if (!transcript.nbest().isEmpty()) {
      json.writeArrayFieldStart("nbest");
      for (Transcript entry : transcript.nbest()) {
        json.writeStartObject();
        fields(json, entry);
        json.writeEndObject();
      }
      json.writeEndArray();
    }
  }

  private static void fields(JsonGenerator json, Transcript transcript) throws IOException {
    json.writeStringField("text", transcript.text());
    number(json, "cost", transcript.cost(), 4);
    number(json, "graph_cost", transcript.graphCost(), 4);
    number(json, "acoustic_cost", transcript.acousticCost(), 4);
    json.writeArrayFieldStart("words");
    for (Word word : transcript.words()) {
      json.writeStartObject();
      json.writeStringField("word", word.word());
      number(json, "start", word.start(), 3);
      number(json, "end", word.end(), 3);
      number(json, "confidence", word.confidence(), 3);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  static void number(JsonGenerator json, String name, double value, int digits) throws IOException {
    json.writeFieldName(name);
    if (Double.isFinite(value)) {
      json.writeNumber(Decimals.fixed(value, digits));
    } else {
      json.writeNull();
    }
  }
}
