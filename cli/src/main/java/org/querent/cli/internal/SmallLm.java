package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.correction.EpsilonBackoffModel;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;

/** The options that name the LM inside lattices or n-best lists. */
public final class SmallLm {
  /** How the inputs came by its costs. */
  private enum Backoff {
    EPSILON,
    EXACT
  }

  private SmallLm() {}

  public static Options addOptions(Options options) {
    return options
        .addOption(Command.option("small-lm", "FILE", "the LM whose costs the inputs hold"))
        .addOption(
            Command.option(
                "small-lm-backoff",
                "NAME",
                "epsilon (default) for lattices straight from a graph, exact for rescored ones"));
  }

  /** The model as the inputs were charged by it. */
  public static LmPair.Named open(
      Path file, Arguments arguments, @Nullable Path graphWords, Progress progress) {
    Backoff backoff = arguments.choice("small-lm-backoff", Backoff.class).orElse(Backoff.EPSILON);
    LmOptions large = LmOptions.from(arguments);
    LmOptions small = new LmOptions(List.of(file), List.of(1.0), large.load(), large.composition());
    LanguageModel model = small.open(graphWords, progress);
    return new LmPair.Named(
        backoff == Backoff.EPSILON ? EpsilonBackoffModel.of(model) : model, small.name());
  }
}
