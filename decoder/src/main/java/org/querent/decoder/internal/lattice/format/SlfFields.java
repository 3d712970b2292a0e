package org.querent.decoder.internal.lattice.format;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.querent.io.internal.kaldi.KaldiInput;

/**
 * A line of {@code name=value} fields. A value may be in quotes, and a backslash takes the next
 * character as it is, or three octal digits as a byte.
 */
final class SlfFields {
  private final Map<String, String> values = new HashMap<>();
  private final KaldiInput in;

  SlfFields(String line, KaldiInput in) {
    this.in = in;
    for (int at = 0; at < line.length() && line.charAt(at) != '#'; ) {
      if (line.charAt(at) <= ' ') {
        at++;
        continue;
      }
      int equals = line.indexOf('=', at);
      if (equals < 0 || equals > wordEnd(line, at)) {
        throw in.unexpected(line.substring(at, wordEnd(line, at)), "a field such as W=word");
      }
      int quoted = quoteEnd(line, equals + 1);
      int end = quoted > 0 ? quoted : wordEnd(line, equals + 1);
      int margin = quoted > 0 ? 1 : 0;
      values.put(
          line.substring(at, equals), unescape(line.substring(equals + 1 + margin, end - margin)));
      at = end;
    }
  }

  boolean isEmpty() {
    return values.isEmpty();
  }

  /** A field by its short or its long name. */
  @Nullable String text(String name, String longName) {
    return values.getOrDefault(name, values.get(longName));
  }

  double number(String name, String longName, double otherwise) {
    String text = text(name, longName);
    return text == null ? otherwise : in.parseFloat(text);
  }

  /** A whole number from 0 up, or -1 if the field is absent. */
  int index(String name, String longName) {
    String text = text(name, longName);
    int index = text == null ? -1 : in.parseInt(text);
    if (text != null && index < 0) {
      throw in.unexpected(text, "a number from 0 up");
    }
    return index;
  }

  static String escape(String value) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c <= ' ') {
        out.append("\\0").append(c / 8).append(c % 8);
      } else {
        out.append(c == '\\' || (i == 0 && (c == '\'' || c == '"')) ? "\\" : "").append(c);
      }
    }
    return out.toString();
  }

  private static int wordEnd(String line, int from) {
    int at = from;
    while (at < line.length() && line.charAt(at) > ' ') {
      at += line.charAt(at) == '\\' ? 2 : 1;
    }
    return Math.min(at, line.length());
  }

  /** One past the closing quote, or -1: other tools than HTK write 'em without a backslash. */
  private static int quoteEnd(String line, int from) {
    char quote = from < line.length() ? line.charAt(from) : ' ';
    for (int at = from + 1; (quote == '"' || quote == '\'') && at < line.length(); at++) {
      if (line.charAt(at) == quote) {
        return at + 1 == line.length() || line.charAt(at + 1) <= ' ' ? at + 1 : -1;
      }
      at += line.charAt(at) == '\\' ? 1 : 0;
    }
    return -1;
  }

  private static String unescape(String value) {
    if (value.indexOf('\\') < 0) {
      return value;
    }
    byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] != '\\' || i + 1 == bytes.length) {
        out.write(bytes[i]);
      } else if (i + 3 < bytes.length
          && isOctal(bytes[i + 1])
          && isOctal(bytes[i + 2])
          && isOctal(bytes[i + 3])) {
        out.write((bytes[i + 1] & 7) << 6 | (bytes[i + 2] & 7) << 3 | (bytes[i + 3] & 7));
        i += 3;
      } else {
        out.write(bytes[++i]);
      }
    }
    return out.toString(StandardCharsets.UTF_8);
  }

  private static boolean isOctal(byte digit) {
    return digit >= '0' && digit <= '7';
  }
}
