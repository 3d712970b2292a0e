package org.querent.io.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.querent.io.QuerentException;

/** Puts the JDK's I/O exceptions into words. */
public final class IoErrors {
  /** What to call standard output in a message. */
  public static final String STANDARD_OUTPUT = "standard output";

  private IoErrors() {}

  /** Whether the reader of standard output has gone, as {@code head} does when it has enough. */
  public static boolean isClosedOutput(QuerentException error) {
    if (!(error.getCause() instanceof IOException failure)
        || !String.valueOf(error.getMessage()).startsWith(STANDARD_OUTPUT + ":")) {
      return false;
    }
    String reason = describe(failure);
    return reason.startsWith("The pipe ") || reason.equals(brokenPipe());
  }

  /** Java gives no error number, and the system words the cause in the user's language. */
  private static String brokenPipe() {
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
      return "Broken pipe";
    } catch (IOException e) {
      return describe(e);
    }
  }

  /** The one-line error for a failure to read or write {@code source}. */
  public static QuerentException of(Object source, IOException failure) {
    QuerentException error = new QuerentException(source, describe(failure));
    error.initCause(failure);
    return error;
  }

  /** The cause alone, without the file's name. */
  public static String describe(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileAlreadyExistsException exists) {
      return "a file is in the way: " + exists.getFile();
    }
    String reason = failure instanceof FileSystemException f ? f.getReason() : failure.getMessage();
    if (reason == null || reason.isEmpty()) {
      return failure instanceof EOFException ? "the file is cut short" : "input or output failed";
    }
    return reason;
  }
}
