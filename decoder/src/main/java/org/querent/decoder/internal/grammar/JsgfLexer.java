package org.querent.decoder.internal.grammar;

import org.querent.io.QuerentException;

/** Cuts JSGF into tokens, and drops its comments and tags. */
final class JsgfLexer {
  /** What a token is. A sign is one character. */
  enum Kind {
    WORD,
    QUOTED,
    RULE,
    WEIGHT,
    SIGN,
    END
  }

  private static final String SIGNS = ";=|*+()[]";
  private static final String ENDS_WORD = SIGNS + "<>{}\"/";

  private final String text;
  private final String source;
  private int at;
  private long line = 1;
  private long tokenLine = 1;
  private Kind kind = Kind.END;
  private String value = "";

  JsgfLexer(String text, String source) {
    this.text = text;
    this.source = source;
    advance();
  }

  Kind kind() {
    return kind;
  }

  /** The token without its quotes, brackets or slashes. */
  String value() {
    return value;
  }

  long line() {
    return tokenLine;
  }

  /** Moves past the token if it is this sign or keyword. */
  boolean skip(String wanted) {
    boolean found = (kind == Kind.SIGN || kind == Kind.WORD) && value.equals(wanted);
    if (found) {
      advance();
    }
    return found;
  }

  /** Moves past a token that must be of this kind, and gives its value. */
  String take(Kind wanted, String description) {
    if (kind != wanted) {
      throw expected(description);
    }
    String taken = value;
    advance();
    return taken;
  }

  QuerentException expected(String description) {
    String found = kind == Kind.RULE ? "<" + value + ">" : "'" + value + "'";
    return error(
        "expected "
            + description
            + ", found "
            + (kind == Kind.END ? "the end of the file" : found));
  }

  QuerentException error(String cause) {
    return new QuerentException(source, "line " + tokenLine, cause);
  }

  void advance() {
    skipBlank();
    if (at == text.length()) {
      set(Kind.END, "");
    } else if (text.charAt(at) == '"') {
      set(Kind.QUOTED, enclosed("\"", "\""));
    } else if (text.charAt(at) == '<') {
      set(Kind.RULE, enclosed("<", ">").strip());
    } else if (text.charAt(at) == '/') {
      set(Kind.WEIGHT, enclosed("/", "/").strip());
    } else if (ENDS_WORD.indexOf(text.charAt(at)) >= 0) {
      set(Kind.SIGN, String.valueOf(text.charAt(at++)));
    } else {
      int from = at;
      while (at < text.length()
          && text.charAt(at) > ' '
          && ENDS_WORD.indexOf(text.charAt(at)) < 0) {
        at++;
      }
      set(Kind.WORD, text.substring(from, at));
    }
  }

  private void set(Kind newKind, String newValue) {
    kind = newKind;
    value = newValue;
  }

  private void skipBlank() {
    for (; at < text.length(); tokenLine = line) {
      if (text.charAt(at) <= ' ') {
        line += text.charAt(at++) == '\n' ? 1 : 0;
      } else if (text.startsWith("//", at)) {
        enclosed("//", "\n");
      } else if (text.startsWith("/*", at)) {
        enclosed("/*", "*/");
      } else if (text.charAt(at) == '{') {
        enclosed("{", "}");
      } else {
        break;
      }
    }
    tokenLine = line;
  }

  /** Only quotes and tags have escapes, and only comments and tags span lines. */
  private String enclosed(String open, String close) {
    boolean escapes = open.equals("\"") || open.equals("{");
    boolean spans = open.equals("/*") || open.equals("{");
    StringBuilder inside = new StringBuilder();
    for (at += open.length(); !text.startsWith(close, at); at++) {
      at += escapes && text.startsWith("\\", at) ? 1 : 0;
      if (at >= text.length() || (text.charAt(at) == '\n' && !spans)) {
        throw error(open + " is not closed by " + close);
      }
      line += text.charAt(at) == '\n' ? 1 : 0;
      inside.append(text.charAt(at));
    }
    at += close.length();
    line += close.equals("\n") ? 1 : 0;
    return inside.toString();
  }
}
