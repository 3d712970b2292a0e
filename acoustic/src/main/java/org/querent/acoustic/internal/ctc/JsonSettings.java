package org.querent.acoustic.internal.ctc;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Utf8;

/** The plain values and lists of a JSON object, as text. A missing file has none. */
record JsonSettings(Path file, Map<String, List<String>> values) {
  /** Python writes NaN and Infinity as they are. */
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  static JsonSettings read(Path file) {
    Map<String, List<String>> values = new HashMap<>();
    if (Files.exists(file)) {
      try (InputStream in = Utf8.transcode(Inputs.open(file));
          JsonParser json = JSON.createParser(in)) {
        if (json.nextToken() != JsonToken.START_OBJECT) {
          throw new QuerentException(file, "expected a JSON object");
        }
        readObject(json, values);
      } catch (JsonProcessingException e) {
        JsonLocation place = e.getLocation();
        String cause = "the JSON is damaged: " + e.getOriginalMessage();
        throw place == null
            ? new QuerentException(file, cause)
            : new QuerentException(file, "line " + place.getLineNr(), cause);
      } catch (IOException e) {
        throw IoErrors.of(file, e);
      }
    }
    return new JsonSettings(file, values);
  }

  private static void readObject(JsonParser json, Map<String, List<String>> values)
      throws IOException {
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      if (token == JsonToken.START_OBJECT && name.equals("feature_extractor")) {
        readObject(json, values);
      } else if (token == JsonToken.START_ARRAY) {
        List<String> list = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          list.add(json.getText());
          json.skipChildren();
        }
        values.put(name, list);
      } else if (token != JsonToken.VALUE_NULL) {
        values.put(name, List.of(json.getText()));
        json.skipChildren();
      }
    }
  }

  boolean flag(String name, boolean otherwise) {
    List<String> value = values.getOrDefault(name, List.of(String.valueOf(otherwise)));
    if (!value.equals(List.of("true")) && !value.equals(List.of("false"))) {
      throw new QuerentException(file, name + " must be true or false");
    }
    return value.get(0).equals("true");
  }

  int integer(String name, int otherwise, int min, int max) {
    int[] numbers = integers(name, new int[] {otherwise}, min, max);
    if (numbers.length != 1) {
      throw new QuerentException(file, name + " must be one number");
    }
    return numbers[0];
  }

  int[] integers(String name, int[] otherwise, int min, int max) {
    List<String> texts = values.get(name);
    if (texts == null) {
      return otherwise;
    }
    int[] numbers = new int[texts.size()];
    for (int i = 0; i < numbers.length; i++) {
      String text = texts.get(i);
      numbers[i] = text.matches("[0-9]{1,9}(\\.0)?") ? (int) Double.parseDouble(text) : -1;
      if (numbers[i] < min || numbers[i] > max) {
        throw new QuerentException(file, name + " takes whole numbers from " + min + " to " + max);
      }
    }
    return numbers;
  }
}
