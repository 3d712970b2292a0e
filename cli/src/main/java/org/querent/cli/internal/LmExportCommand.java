package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.Options;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.arpa.ArpaWriter;

/** {@code querent lm export}. */
final class LmExportCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lm export",
        "MODEL OUT",
        "write a language model as ARPA, compressed if OUT ends in .gz, .bz2 or .xz",
        "querent lm export model.qlm model.arpa.gz");
  }

  @Override
  public Options options() {
    return LmOptions.addWordsTo(new Options());
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<Path> paths = arguments.paths(2, 2);
    LmOutput.check(paths.get(1), paths.subList(0, 1));
    if (LmOutput.isNamedBinary(paths.get(1))) {
      throw new UsageException("OUT is ARPA, so name it like model.arpa; 'lm build' writes .qlm");
    }
    NgramSource source = Formats.ngrams(paths.get(0), LmOptions.from(arguments).load(), console);
    ArpaWriter.write(source, paths.get(1), console);
  }
}
