package org.querent.io.internal.kaldi;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Scratch;

/** Gives a file to the readers that must seek, whether the input is one or is a pipe. */
public final class Spool {
  private Spool() {}

  /**
   * The whole of an input, as a file that lasts until the input is closed.
   *
   * @param taken the bytes that have been read from it, for one that cannot be read again
   */
  public static Path of(KaldiInput in, byte[] taken) {
    Path plain = in.plainFile();
    if (plain != null) {
      return plain;
    }
    Scratch scratch = Scratch.beside(Path.of(System.getProperty("java.io.tmpdir"), "querent"));
    in.closeWith(scratch::close);
    Path copy = scratch.path();
    try {
      if (copy.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createFile(
            copy,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      }
      try (OutputStream out = Files.newOutputStream(copy)) {
        out.write(taken);
        in.transferTo(out);
      }
      return copy;
    } catch (IOException e) {
      throw IoErrors.of(in.name() + ": its copy " + copy, e);
    }
  }
}
