package org.querent.train.internal.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import org.querent.io.Progress;
import org.querent.io.internal.ForwardingProgress;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;

/**
 * The files of one job.
 *
 * @param bytes their stored size, or 0 if one is a pipe
 */
public record InputFiles(List<Path> paths, long bytes) {
  /** Less than this is done before anyone could read a line of progress. */
  private static final long QUIET_BYTES = 1 << 20;

  /** Refuses a missing file now, and not after hours of work on those before it. */
  public static InputFiles of(List<Path> paths) {
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("there is no input");
    }
    long bytes = 0;
    boolean known = paths.stream().noneMatch(Inputs::isStandard);
    for (Path path : paths) {
      try {
        if (!Inputs.isStandard(path)) {
          BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
          bytes += file.size();
          known &= !file.isOther();
        }
      } catch (IOException e) {
        throw IoErrors.of(path, e);
      }
    }
    return new InputFiles(List.copyOf(paths), known ? Math.max(1, bytes) : 0);
  }

  /** What to call them in a message. */
  public String name() {
    int others = paths.size() - 1;
    return Inputs.name(paths.get(0)) + (others == 0 ? "" : " and " + others + " more");
  }

  /** The listener for a job on these files, which hears only warnings if they are small. */
  public Progress audience(Progress progress) {
    return bytes == 0 || bytes >= QUIET_BYTES
        ? progress
        : new ForwardingProgress(Progress.NONE, progress::warn);
  }
}
