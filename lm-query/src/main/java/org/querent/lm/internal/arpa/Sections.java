package org.querent.lm.internal.arpa;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.lm.internal.compact.Header;

/** The outline of an ARPA file: its header, and its sections cut into batches of lines. */
final class Sections implements Iterator<Batch> {
  private static final Pattern COUNT =
      Pattern.compile("ngram\\s*(\\d{1,9})\\s*=\\s*(\\d{1,18})\\s*(#.*)?");
  private static final Pattern TITLE = Pattern.compile("\\\\\\s*(\\d{1,9})\\s*-\\s*grams?\\s*:?");
  private static final String CUT_SHORT = "the file ends before \\end\\; it is cut short";

  private final LineReader lines;
  private final Progress progress;
  private final List<Long> declared = new ArrayList<>();
  private int length;
  private boolean ended;
  private boolean cutShort;

  /** Reads up to the first n-gram. */
  Sections(LineReader lines, Progress progress) {
    this.lines = lines;
    this.progress = progress;
    skipPreamble();
    readCounts();
  }

  /** The counts that the header gives. */
  List<Long> declaredCounts() {
    return List.copyOf(declared);
  }

  /** Whether the next batch holds unigrams. */
  boolean inUnigrams() {
    return hasNext() && length == 1;
  }

  @Override
  public boolean hasNext() {
    if (cutShort) {
      throw lines.error(CUT_SHORT);
    }
    return !ended;
  }

  @Override
  public Batch next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Batch batch = new Batch(lines.name(), length, lines.lineNumber() + 1);
    while (!batch.isFull()) {
      if (!lines.advance()) {
        cutShort = true;
        batch.dropLastLine();
        break;
      }
      if (firstByte() == '\\') {
        enterSection();
        break;
      }
      batch.add(lines);
    }
    return batch;
  }

  private void skipPreamble() {
    boolean blank = true;
    while (lines.advance()) {
      if (firstByte() == '\\' && text().equals("\\data\\")) {
        return;
      }
      if (blank && firstByte() != ' ') {
        blank = false;
        // These look like ARPA further down, but their numbers mean something else.
        if (text().matches("[iq]arpa(\\s.*)?")) {
          throw lines.error(
              "this is IRSTLM's own iARPA or qARPA; convert it with compile-lm --text=yes");
        }
      }
    }
    throw new QuerentException(
        lines.name(),
        blank
            ? "the file is empty"
            : "not a language model: no binary format matches, and ARPA's \\data\\ line is missing");
  }

  private void readCounts() {
    while (lines.advance()) {
      int first = firstByte();
      if (first == '\\' && !declared.isEmpty()) {
        enterSection();
        return;
      }
      if (first != ' ' && first != '#') {
        Matcher count = COUNT.matcher(text());
        int next = declared.size() + 1;
        if (!count.matches() || Integer.parseInt(count.group(1)) != next) {
          throw unexpected("ngram " + next + "=COUNT");
        }
        if (next > Header.MAX_ORDER) {
          throw lines.error("the order is above the limit of " + Header.MAX_ORDER);
        }
        declared.add(Long.parseLong(count.group(2)));
      }
    }
    throw lines.error(CUT_SHORT);
  }

  private void enterSection() {
    String text = text();
    if (length > 0 && text.equals("\\end\\")) {
      ended = true;
      readToEnd();
      return;
    }
    Matcher title = TITLE.matcher(text);
    int next = title.matches() ? Integer.parseInt(title.group(1)) : 0;
    if (next <= length || (length == 0 && next != 1)) {
      throw unexpected(length < declared.size() ? "\\" + (length + 1) + "-grams:" : "\\end\\");
    }
    if (next > declared.size()) {
      throw lines.error("the header has no count of " + next + "-grams");
    }
    length = next;
  }

  /**
   * A compressed stream is checked only at its end, and the writer of a pipe must not be cut off.
   */
  private void readToEnd() {
    boolean warned = false;
    while (lines.advance()) {
      // DOS tools end a file with control-Z, and archivers pad with zeros.
      if (!warned && firstByte() > ' ') {
        warned = true;
        progress.warn(
            lines.name() + ": line " + lines.lineNumber() + ": the text after \\end\\ is ignored");
      }
    }
  }

  private QuerentException unexpected(String wanted) {
    QuerentException error = lines.error("expected " + wanted + ", not " + Batch.quote(text()));
    return lines.advance() ? error : lines.error(CUT_SHORT);
  }

  /** The first byte of the line that is not blank, or a space. */
  private int firstByte() {
    byte[] bytes = lines.bytes();
    for (int at = lines.start(); at < lines.end(); at++) {
      if (!Batch.isBlank(bytes[at])) {
        return bytes[at] & 0xff;
      }
    }
    return ' ';
  }

  private String text() {
    int size = lines.end() - lines.start();
    return new String(lines.bytes(), lines.start(), size, StandardCharsets.UTF_8)
        .trim()
        .toLowerCase(Locale.ROOT);
  }
}
