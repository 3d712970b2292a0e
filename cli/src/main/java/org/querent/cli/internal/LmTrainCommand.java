package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.Options;
import org.querent.train.Smoothing;
import org.querent.train.TrainOptions;

/** {@code lm train}: a model from text or from counts. */
final class LmTrainCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lm train",
        "TEXT...",
        "train an n-gram model on text with one sentence a line, or on counts",
        "querent lm train news.txt.gz --order 4 --prune 0,0,1 --output news.arpa");
  }

  @Override
  public Options options() {
    return TrainArguments.addTo(
        new Options()
            .addOption(
                Command.option(
                    "output", "OUT", "ARPA, or Querent's format if named *.qlm (needed)"))
            .addOption(
                Command.option(
                    "smoothing", "NAME", "kneser-ney (the default), absolute or stupid")));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Path output = arguments.requiredPath("output");
    Smoothing smoothing =
        arguments.choice("smoothing", Smoothing.class).orElse(Smoothing.KNESER_NEY);
    TrainOptions options = TrainArguments.options(arguments).withSmoothing(smoothing);
    List<Long> counts = TrainArguments.job(arguments, options, output, console).writeModel(output);
    console.note("wrote " + LmPruneCommand.describe(counts));
  }
}
