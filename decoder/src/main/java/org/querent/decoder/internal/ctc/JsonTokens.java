package org.querent.decoder.internal.ctc;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;

/**
 * Token lists in JSON: Hugging Face's vocab.json and tokenizer.json, pyctcdecode's alphabet.json,
 * and a plain array of names.
 */
final class JsonTokens {
  /** A text, and what to call it in a message. */
  record Source(String text, String name) {}

  private final NumberedTokens tokens = new NumberedTokens();

  private JsonTokens() {}

  static List<String> read(String text, String name, Optional<Source> added) {
    JsonTokens reader = new JsonTokens();
    reader.add(parse(text, name), name);
    added.ifPresent(more -> reader.add(parse(more.text(), more.name()), more.name()));
    return reader.tokens.inOrder(name);
  }

  private void add(Object value, String source) {
    if (value instanceof List<?> list) {
      for (int id = 0; id < list.size(); id++) {
        // A unigram tokenizer lists pairs of a piece and its score.
        Object entry = list.get(id);
        Object name = entry instanceof List<?> pair && !pair.isEmpty() ? pair.get(0) : entry;
        add(name, (long) id, source);
      }
    } else if (value instanceof Map<?, ?> map) {
      addObject(map, source);
    }
  }

  private void addObject(Map<?, ?> map, String source) {
    if (map.get("model") instanceof Map<?, ?> model && model.get("vocab") != null) {
      add(model.get("vocab"), source);
      if (map.get("added_tokens") instanceof List<?> added) {
        for (Object entry : added) {
          if (entry instanceof Map<?, ?> token && token.get("content") != null) {
            add(token.get("content"), token.get("id") instanceof Long id ? id : "", source);
          }
        }
      }
    } else if (map.get("labels") instanceof List<?> labels) {
      add(labels, source);
    } else if (!map.isEmpty() && map.values().stream().allMatch(Map.class::isInstance)) {
      if (map.size() > 1) {
        throw new QuerentException(
            source, "it holds the vocabularies of " + map.size() + " languages; keep only one");
      }
      add(map.values().iterator().next(), source);
    } else {
      map.forEach((name, id) -> add(name, id, source));
    }
  }

  private void add(Object name, Object id, String source) {
    if (!(name instanceof String text)) {
      throw new QuerentException(source, "token " + id + " is no string");
    }
    if (!(id instanceof Long number)) {
      throw new QuerentException(source, "this is no token list: '" + text + "' has no id");
    }
    tokens.add(text, number, source);
  }

  private static Object parse(String text, String source) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      return value(parser);
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      String cause = "bad JSON: " + e.getOriginalMessage();
      throw place == null
          ? new QuerentException(source, cause)
          : new QuerentException(source, "line " + place.getLineNr(), cause);
    } catch (IOException e) {
      throw IoErrors.of(source, e);
    }
  }

  /** A map, a list, a string, a long, or the kind of any other value. */
  private static Object value(JsonParser parser) throws IOException {
    JsonToken kind = parser.currentToken();
    if (kind == JsonToken.START_OBJECT) {
      Map<String, Object> map = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        parser.nextToken();
        map.put(name, value(parser));
      }
      return map;
    }
    if (kind == JsonToken.START_ARRAY) {
      List<Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(value(parser));
      }
      return list;
    }
    if (kind == JsonToken.VALUE_NUMBER_INT) {
      return parser.getLongValue();
    }
    return kind == JsonToken.VALUE_STRING ? parser.getText() : Optional.ofNullable(kind);
  }
}
