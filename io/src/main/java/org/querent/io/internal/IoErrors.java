package org.querent.io.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.querent.io.QuerentException;

/** Puts the JDK's I/O exceptions into words. */
public final class IoErrors {
  private IoErrors() {}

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
