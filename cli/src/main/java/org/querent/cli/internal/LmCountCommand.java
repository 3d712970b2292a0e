package org.querent.cli.internal;

import java.nio.file.Path;
import org.apache.commons.cli.Options;

/** {@code lm count}: the n-gram counts of a text. */
final class LmCountCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lm count",
        "TEXT...",
        "write the n-gram counts of a text, for 'lm adapt' or 'lm train --counts'",
        "querent lm count web.txt.gz --order 3 --output web.counts.gz");
  }

  @Override
  public Options options() {
    return TrainArguments.addTo(
        new Options()
            .addOption(
                Command.option("output", "OUT", "the count file (default: standard output)")));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Path output = arguments.path("output").orElse(Path.of("-"));
    if (LmOutput.isNamedBinary(output)) {
      throw new UsageException("counts are text, not a model; 'lm train' writes " + output);
    }
    TrainArguments.job(arguments, TrainArguments.options(arguments), output, console)
        .writeCounts(output);
  }
}
