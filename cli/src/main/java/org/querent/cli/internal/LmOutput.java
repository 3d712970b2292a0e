package org.querent.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.arpa.ArpaWriter;

/** The file that an {@code lm} command writes. Its name must not belie its content. */
final class LmOutput {
  private LmOutput() {}

  /**
   * Refuses, before any work is done, a target that is an input, is a folder or has none, and a
   * call that reads standard input twice.
   */
  static void check(Path target, List<Path> inputs) {
    if (inputs.stream().filter(Inputs::isStandard).count() > 1) {
      throw new UsageException("only one input can come from standard input");
    }
    if (Inputs.isStandard(target)) {
      return;
    }
    for (Path input : inputs) {
      if (!Inputs.isStandard(input) && isSame(input, target)) {
        throw new UsageException("the output would replace " + input + "; give it another name");
      }
    }
    if (Files.isDirectory(target)) {
      throw new QuerentException(target, "this is a folder; name a file");
    }
    Path folder = target.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      throw new QuerentException(target, "there is no folder " + folder);
    }
  }

  /** Whether the name promises Querent's format. */
  static boolean isNamedBinary(Path target) {
    return endsIn(target, ".qlm");
  }

  /** Whether the name promises ARPA or compression. */
  static boolean isNamedText(Path target) {
    return List.of(".arpa", ".gz", ".bz2", ".xz").stream().anyMatch(end -> endsIn(target, end));
  }

  /** Writes ARPA, or Querent's format under a name in .qlm. */
  static void write(NgramSource model, Path target, Progress progress) {
    if (isNamedBinary(target)) {
      Formats.compile(model, target, BuildOptions.defaults(), progress);
    } else {
      ArpaWriter.write(model, target, progress);
    }
  }

  private static boolean endsIn(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  private static boolean isSame(Path input, Path target) {
    try {
      return (Files.exists(input) && Files.exists(target))
          ? Files.isSameFile(input, target)
          : input.toAbsolutePath().normalize().equals(target.toAbsolutePath().normalize());
    } catch (IOException e) {
      throw IoErrors.of(target, e);
    }
  }
}
