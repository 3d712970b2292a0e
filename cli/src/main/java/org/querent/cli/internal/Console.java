package org.querent.cli.internal;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.querent.io.Progress;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Scratch;

/**
 * Results on standard output and everything else on standard error, both in UTF-8. On a terminal,
 * progress is one line that is redrawn; in a log, each step is named once.
 */
public final class Console implements Progress {
  private static final long REDRAW_NANOS = 100_000_000;

  private final PrintStream err;
  private final boolean terminal;
  private OutputStream out;
  private String outName = IoErrors.STANDARD_OUTPUT;
  private long lines;
  private long failures;
  private String lastError = "";
  private String step = "";
  private long total;
  private long drawnAt;
  private int drawnWidth;

  public Console(OutputStream out, OutputStream err, boolean terminal) {
    this.out = new BufferedOutputStream(out, 1 << 16);
    this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
    this.terminal = terminal;
  }

  /** The process's own streams. The launcher says whether standard error is a terminal. */
  public static Console system() {
    return new Console(
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Boolean.getBoolean("querent.terminal"));
  }

  /** What to say when the heap is full. */
  public static String outOfMemory() {
    long heap = Runtime.getRuntime().maxMemory();
    return "out of memory with a heap of "
        + (heap >> 20)
        + " MB; raise it, as in QUERENT_JAVA_OPTS=-Xmx"
        + Math.max(2, 2 * ((heap >> 30) + 1))
        + "g";
  }

  /** Whether someone is watching standard error. */
  public boolean isTerminal() {
    return terminal;
  }

  /** Prints a line of results. It is buffered until {@link #flush}. */
  public synchronized void println(String line) {
    try {
      erase();
      out.write(line.getBytes(StandardCharsets.UTF_8));
      out.write('\n');
      lines++;
    } catch (IOException e) {
      throw IoErrors.of(outName, e);
    }
  }

  public synchronized void flush() {
    try {
      erase();
      out.flush();
    } catch (IOException e) {
      throw IoErrors.of(outName, e);
    }
  }

  /** Sends the results that {@code body} prints to {@code to}, and returns how many lines. */
  public long divert(OutputStream to, String name, Runnable body) {
    OutputStream standard;
    synchronized (this) {
      standard = out;
      out = new BufferedOutputStream(to, 1 << 16);
      outName = name;
      lines = 0;
    }
    try {
      body.run();
      synchronized (this) {
        flush();
        return lines;
      }
    } finally {
      synchronized (this) {
        out = standard;
        outName = IoErrors.STANDARD_OUTPUT;
      }
    }
  }

  /** Prints a line that is no result, such as a summary. */
  public synchronized void note(String line) {
    erase();
    err.print(line + "\n");
  }

  /**
   * Reports an input that failed. The program goes on, and will exit with 1. A fault of the model
   * or the call fails each input in the same words, and is shown once.
   */
  public synchronized void error(String message) {
    failures++;
    // After Ctrl-C, work that has lost its temporary files fails, and that is no news.
    if (!message.equals(lastError) && !Scratch.isStopping()) {
      note("querent: " + message);
    }
    lastError = message;
  }

  public synchronized String lastError() {
    return lastError;
  }

  /** How often {@link #error} has been called. */
  public synchronized long failures() {
    return failures;
  }

  @Override
  public void warn(String message) {
    note("querent: warning: " + message);
  }

  @Override
  public synchronized void begin(String name, long size) {
    step = name;
    total = size;
    if (terminal) {
      draw(name);
    } else {
      note("querent: " + name);
    }
  }

  @Override
  public synchronized void advance(long done) {
    if (terminal && !step.isEmpty() && System.nanoTime() - drawnAt > REDRAW_NANOS) {
      draw(step + ": " + (total > 0 ? Math.min(100, 100 * done / total) + "%" : done));
    }
  }

  @Override
  public synchronized void end() {
    step = "";
    erase();
  }

  private void draw(String text) {
    erase();
    // A line that wraps could not be erased.
    String line = text.length() > 78 ? "..." + text.substring(text.length() - 75) : text;
    err.print(line);
    drawnWidth = line.length();
    drawnAt = System.nanoTime();
  }

  private void erase() {
    if (drawnWidth > 0) {
      err.print("\r" + " ".repeat(drawnWidth) + "\r");
      drawnWidth = 0;
    }
  }
}
