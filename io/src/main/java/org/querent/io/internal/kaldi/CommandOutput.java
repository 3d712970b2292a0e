package org.querent.io.internal.kaldi;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;

/** The standard output of a shell command. If the command fails, so does reading its end. */
final class CommandOutput extends InputStream {
  private final Process process;

  CommandOutput(String command) throws IOException {
    boolean windows = System.getProperty("os.name").startsWith("Windows");
    process =
        new ProcessBuilder(windows ? "cmd" : "sh", windows ? "/c" : "-c", command)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    process.getOutputStream().close();
  }

  @Override
  public int read() throws IOException {
    return checked(process.getInputStream().read());
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return checked(process.getInputStream().read(buffer, offset, length));
  }

  private int checked(int result) throws IOException {
    try {
      if (result < 0 && process.waitFor() != 0) {
        throw new IOException("the command failed with status " + process.exitValue());
      }
      return result;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while the command ran");
    }
  }

  @Override
  public void close() throws IOException {
    process.getInputStream().close();
    process.destroy();
  }
}
