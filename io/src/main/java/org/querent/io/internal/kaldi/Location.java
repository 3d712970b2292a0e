package org.querent.io.internal.kaldi;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;

/**
 * Where Kaldi says that a value is: {@code file}, {@code file:offset}, {@code -} or {@code command
 * |}, each with an optional {@code [range]}. A relative path starts at the working folder.
 */
public final class Location {
  private static final Pattern OFFSET = Pattern.compile("(.+):([0-9]{1,18})");

  private Location() {}

  /** Reads the one value at {@code location}. */
  public static <T> T read(String location, ValueReader<T> reader, boolean allowPipes) {
    int bracket = rangeStart(location);
    T value;
    try (KaldiInput in =
        open(bracket < 0 ? location : location.substring(0, bracket), allowPipes)) {
      in.readHeader();
      value = reader.read(in);
    }
    return bracket < 0
        ? value
        : reader.select(value, location.substring(bracket + 1, location.length() - 1), location);
  }

  /** Opens a location without a range, and goes to its offset. */
  public static KaldiInput open(String location, boolean allowPipes) {
    if (location.endsWith("|")) {
      if (!allowPipes) {
        throw new QuerentException(
            location, "this is a command, which runs only with --allow-pipes");
      }
      try {
        String command = location.substring(0, location.length() - 1);
        return new KaldiInput(Inputs.decompress(new CommandOutput(command), location), location);
      } catch (IOException e) {
        throw IoErrors.of(location, e);
      }
    }
    Matcher offset = OFFSET.matcher(location);
    if (!offset.matches()) {
      return KaldiInput.open(path(location));
    }
    KaldiInput in = KaldiInput.open(path(offset.group(1)));
    try {
      in.setContext("going to offset " + offset.group(2));
      in.pass(Long.parseLong(offset.group(2)));
      in.setContext("");
      return in;
    } catch (QuerentException e) {
      in.close();
      throw e;
    }
  }

  /** The location with its file's {@link Inputs#stamp}. A command is known by its text alone. */
  public static String stamp(String location) {
    int bracket = rangeStart(location);
    String whole = bracket < 0 ? location : location.substring(0, bracket);
    Matcher offset = OFFSET.matcher(whole);
    try {
      return location + Inputs.stamp(Path.of(offset.matches() ? offset.group(1) : whole));
    } catch (InvalidPathException notAFile) {
      return location;
    }
  }

  private static int rangeStart(String location) {
    return location.endsWith("]") ? location.lastIndexOf('[') : -1;
  }

  /** The path that a user wrote. */
  public static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new QuerentException(text, "not a valid file name");
    }
  }
}
