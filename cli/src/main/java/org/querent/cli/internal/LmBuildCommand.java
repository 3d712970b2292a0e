package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.Options;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;

/** {@code querent lm build}. */
final class LmBuildCommand implements Command {

  @Override
  public Help help() {
    return new Help(
        "lm build",
        "MODEL OUT",
        "compile a language model into Querent's mapped format",
        "querent lm build --quantize 8 --memory 2G model.arpa.gz model.qlm");
  }

  @Override
  public Options options() {
    return LmOptions.addWordsTo(
        new Options()
            .addOption(
                Command.option(
                    "quantize", "BITS", "store each value in 2 to 16 bits (default: exactly)"))
            .addOption(
                Command.option(
                    "memory", "SIZE", "memory for sorting, beside the vocabulary (default: 1G)"))
            .addOption(Command.option("threads", "N", "threads to use (default: all cores)")));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<Path> paths = arguments.paths(2, 2);
    LmOutput.check(paths.get(1), paths.subList(0, 1));
    if (LmOutput.isNamedText(paths.get(1))) {
      throw new UsageException(
          "OUT is an uncompressed binary, so name it like model.qlm; 'lm export' writes ARPA");
    }
    int bits =
        arguments
            .integer("quantize", BuildOptions.MIN_BITS, BuildOptions.MAX_BITS)
            .orElse(BuildOptions.EXACT);
    long memory = arguments.memory().orElse(BuildOptions.defaults().memory());

    // The size is an upper limit, so a heap that is smaller still is no fault.
    memory = Math.min(memory, Runtime.getRuntime().maxMemory() / 2);
    Formats.compile(
        paths.get(0),
        LmOptions.from(arguments).load(),
        paths.get(1),
        new BuildOptions(bits, memory, arguments.threads()),
        console);
  }
}
