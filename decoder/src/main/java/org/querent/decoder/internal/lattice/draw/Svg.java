package org.querent.decoder.internal.lattice.draw;

import java.util.Locale;

/** A document of shapes on white, whose text is centred unless it says otherwise. */
final class Svg {
  private final StringBuilder body = new StringBuilder();

  /** Adds markup. Strings among the values are escaped, so that words stay text. */
  void add(String format, Object... values) {
    Object[] safe = values.clone();
    for (int i = 0; i < safe.length; i++) {
      safe[i] = safe[i] instanceof String text ? escape(text) : safe[i];
    }
    body.append(String.format(Locale.ROOT, format, safe)).append('\n');
  }

  String finish(int width, int height) {
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
        font-family="sans-serif" font-size="12" text-anchor="middle">
        <rect width="%1$d" height="%2$d" fill="white"/>
        %3$s</svg>""",
        width,
        height,
        body);
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF]", "\uFFFD");
  }
}
