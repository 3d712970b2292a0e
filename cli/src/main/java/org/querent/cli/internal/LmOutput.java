package org.querent.cli.internal;

import java.nio.file.Path;
import org.querent.io.Progress;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.arpa.ArpaWriter;

/** Writes a model that a command has made: ARPA, or Querent's format under a name in .qlm. */
final class LmOutput {
  private LmOutput() {}

  static void write(NgramSource model, Path target, Progress progress) {
    if (target.toString().endsWith(".qlm")) {
      Formats.compile(model, target, BuildOptions.defaults(), progress);
    } else {
      ArpaWriter.write(model, target, progress);
    }
  }
}
