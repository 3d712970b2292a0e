package org.querent.io;

/**
 * A fault in the user's files or surroundings, as opposed to one in the program. The message is one
 * line that names the file, the place and the cause, and is fit to show as it is.
 */
public final class QuerentException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A fault of {@code source} as a whole; the source is a path, or a name for other input. */
  public QuerentException(Object source, String cause) {
    super(oneLine(source + ": " + cause));
  }

  /** A fault at a place in {@code source}, such as "line 7" or "byte 4096". */
  public QuerentException(Object source, String place, String cause) {
    this(source, place + ": " + cause);
  }

  /** Quoted input may hold anything, and must not break the line or drive the terminal. */
  private static String oneLine(String text) {
    StringBuilder line = new StringBuilder(text.length());
    text.chars().forEach(c -> line.append(Character.isISOControl(c) ? ' ' : (char) c));
    return line.toString();
  }
}
