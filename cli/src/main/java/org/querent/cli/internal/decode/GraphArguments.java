package org.querent.cli.internal.decode;

import static org.querent.cli.internal.Command.option;

import java.util.List;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.UsageException;
import org.querent.decoder.internal.compile.GraphOptions;

/** The options that set the costs of a Sphinx model's graph. */
final class GraphArguments {
  private static final String SILENCE = "silence-cost";
  private static final String NOISE = "noise-cost";
  private static final String TRANSITIONS = "transition-scale";

  private GraphArguments() {}

  static Options addTo(Options options) {
    return options
        .addOption(option(SILENCE, "X", "Sphinx: of each silence, or never (default: 0.56)"))
        .addOption(option(NOISE, "X", "Sphinx: of each noise, or never (default: 1.94)"))
        .addOption(option(TRANSITIONS, "X", "Sphinx: scales the HMMs' costs (default: 0.105)"));
  }

  static GraphOptions from(Arguments arguments) {
    GraphOptions usual = GraphOptions.DEFAULT;
    try {
      return new GraphOptions(
          arguments.number(TRANSITIONS).map(Double::floatValue).orElse(usual.transitionScale()),
          cost(arguments, SILENCE, usual.silenceCost()),
          cost(arguments, NOISE, usual.noiseCost()));
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  /** For a model that has none of these costs. */
  static void refuse(Arguments arguments) {
    for (String name : List.of(SILENCE, NOISE, TRANSITIONS)) {
      if (arguments.has(name)) {
        throw new UsageException("--" + name + " is for a Sphinx model, and this is a CTC model");
      }
    }
  }

  private static float cost(Arguments arguments, String name, float usual) {
    return arguments.text(name).filter("never"::equals).isPresent()
        ? Float.POSITIVE_INFINITY
        : arguments.number(name).map(Double::floatValue).orElse(usual);
  }
}
