package org.querent.cli.internal.live;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;

/**
 * The line of JSON that comes before an array of scores.
 *
 * @param bytes the size of the .npy file that follows, or 0 for none
 * @param more whether further chunks of this utterance will come
 * @param hotwords each phrase's boost, or NaN for the default one
 * @param fault what is wrong with a request that can still be skipped
 */
record Request(
    String id, long bytes, boolean more, Map<String, Float> hotwords, @Nullable String fault) {
  private static final JsonFactory JSON = new JsonFactory();

  /**
   * Parses a line.
   *
   * @throws QuerentException if it does not tell where the next request begins
   */
  static Request parse(String line, String source, String place) {
    String id = "";
    long bytes = -1;
    boolean more = false;
    Map<String, Float> hotwords = new LinkedHashMap<>();
    String fault = null;
    try (JsonParser json = JSON.createParser(line)) {
      boolean isObject = json.nextToken() == JsonToken.START_OBJECT;
      while (isObject && json.nextToken() == JsonToken.FIELD_NAME) {
        String field = json.currentName();
        JsonToken value = json.nextToken();
        if (field.equals("id") && value == JsonToken.VALUE_STRING) {
          id = json.getText();
        } else if (field.equals("bytes") && value == JsonToken.VALUE_NUMBER_INT) {
          bytes = json.getLongValue();
        } else if (field.equals("more") && value.isBoolean()) {
          more = json.getBooleanValue();
        } else if (field.equals("hotwords") && value == JsonToken.START_OBJECT) {
          fault = readHotwords(json, hotwords) ? fault : "a boost must be a finite number or null";
        } else {
          fault = "the field \"" + field + "\" is unknown, or has a value of the wrong type";
          json.skipChildren();
        }
      }
    } catch (IOException notJson) {
      bytes = -1;
    }
    if (bytes < 0) {
      throw new QuerentException(
          source, place, "expected a line of JSON such as {\"id\": \"one\", \"bytes\": 1280}");
    }
    return new Request(id, bytes, more, hotwords, fault);
  }

  private static boolean readHotwords(JsonParser json, Map<String, Float> into) throws IOException {
    boolean sound = true;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String phrase = json.currentName();
      JsonToken boost = json.nextToken();
      if (boost == JsonToken.VALUE_NULL) {
        into.put(phrase, Float.NaN);
      } else if (boost.isNumeric() && Float.isFinite(json.getFloatValue())) {
        into.put(phrase, json.getFloatValue());
      } else {
        sound = false;
        json.skipChildren();
      }
    }
    return sound;
  }
}
