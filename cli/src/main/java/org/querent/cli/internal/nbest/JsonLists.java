package org.querent.cli.internal.nbest;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.results.Hypothesis;
import org.querent.decoder.internal.results.TimedWord;
import org.querent.io.internal.LineReader;

/** Reads a line of {@code --format json}. An object without {@code nbest} is a list of one. */
final class JsonLists {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final List<String> NUMBERS =
      List.of("cost", "score", "graph_cost", "acoustic_cost", "start", "end", "confidence");
  private static final List<String> TEXTS = List.of("id", "text", "word");

  /** The fields that matter of any object in the line: a list, a hypothesis or a word. */
  private static final class Fields {
    final Map<String, String> texts = new HashMap<>();
    final Map<String, Double> numbers = new HashMap<>();
    final List<Fields> words = new ArrayList<>();
    final List<Fields> nbest = new ArrayList<>();
    boolean reachedFinal = true;

    double number(String name) {
      return numbers.getOrDefault(name, Double.NaN);
    }
  }

  private final LineReader in;

  JsonLists(LineReader in) {
    this.in = in;
  }

  NbestList parse(String line) {
    Fields top;
    try (JsonParser json = FACTORY.createParser(line)) {
      json.nextToken();
      top = object(json, 0);
      if (json.nextToken() != null) {
        throw in.error("a line must hold one JSON object, and nothing after it");
      }
    } catch (IOException e) {
      throw in.error("this is not JSON with one whole object on each line");
    }
    List<Fields> entries = top.nbest.isEmpty() ? List.of(top) : top.nbest;
    return new NbestList(
        in.name(),
        text(top, "id"),
        entries.stream().map(entry -> entry(entry, top.reachedFinal)).toList());
  }

  private Fields object(JsonParser json, int depth) throws IOException {
    if (!json.isExpectedStartObjectToken()) {
      throw in.error("a list, a hypothesis and a word must each be a JSON object");
    }
    Fields fields = new Fields();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      if (value == JsonToken.VALUE_NULL) {
        continue;
      }
      if (NUMBERS.contains(name)) {
        fields.numbers.put(name, NbestList.number(json.getText(), '"' + name + '"', in));
      } else if (TEXTS.contains(name) && value.isScalarValue()) {
        fields.texts.put(name, json.getText());
      } else if (name.equals("reached_final")) {
        fields.reachedFinal = value != JsonToken.VALUE_FALSE;
      } else if ((name.equals("words") && depth < 2) || (name.equals("nbest") && depth == 0)) {
        if (value != JsonToken.START_ARRAY) {
          throw in.error('"' + name + "\" must be an array");
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
          (name.equals("words") ? fields.words : fields.nbest).add(object(json, depth + 1));
        }
        continue;
      }
      json.skipChildren();
    }
    return fields;
  }

  private Transcript entry(Fields fields, boolean reachedFinal) {
    double cost = fields.numbers.getOrDefault("cost", -fields.number("score"));
    if (Double.isNaN(cost)) {
      throw in.error("a hypothesis needs \"cost\" (lower is better) or \"score\" (higher is)");
    }
    List<String> text = LineReader.fields(text(fields, "text"));
    List<Word> timed = fields.words.stream().map(this::word).toList();
    // Someone who edits the text of a line may leave its old words behind.
    boolean agree = timed.stream().map(Word::word).toList().equals(text);
    double graph = fields.number("graph_cost");
    double acoustic = Double.isNaN(graph) ? graph : fields.number("acoustic_cost");
    return new Hypothesis(
        agree ? timed : NbestList.untimed(text), cost, acoustic, graph, reachedFinal, List.of());
  }

  private Word word(Fields fields) {
    return new TimedWord(
        text(fields, "word"),
        fields.number("start"),
        fields.number("end"),
        fields.number("confidence"));
  }

  private String text(Fields fields, String name) {
    String text = fields.texts.get(name);
    if (text == null) {
      throw in.error("an object lacks its \"" + name + "\"");
    }
    return text;
  }
}
