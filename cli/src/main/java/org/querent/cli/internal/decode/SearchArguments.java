package org.querent.cli.internal.decode;

import static org.querent.cli.internal.Command.option;

import java.util.function.UnaryOperator;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.decoder.internal.search.SearchOptions;

/** The options that set the search. */
public final class SearchArguments {
  private SearchArguments() {}

  public static Options addTo(Options options) {
    return options
        .addOption(option("beam", "X", "drop paths that cost this much more than the best"))
        .addOption(option("max-active", "N", "keep at most this many paths in a frame"))
        .addOption(option("lattice-beam", "X", "a lattice holds the paths within this of the best"))
        .addOption(option("acoustic-scale", "X", "cost = graph + X x acoustic"))
        .addOption(option("word-penalty", "X", "a cost for each word"));
  }

  /** Checks the values now, and later lays them over the defaults of a model. */
  public static UnaryOperator<SearchOptions> from(Arguments arguments) {
    var beam = arguments.positive("beam").map(Double::floatValue);
    var maxActive = arguments.integer("max-active", 1, Integer.MAX_VALUE);
    var latticeBeam = arguments.positive("lattice-beam").map(Double::floatValue);
    var scale = arguments.positive("acoustic-scale").map(Double::floatValue);
    var penalty = arguments.number("word-penalty").map(Double::floatValue);
    return defaults ->
        new SearchOptions(
            beam.orElse(defaults.beam()),
            maxActive.orElse(defaults.maxActive()),
            latticeBeam.orElse(defaults.latticeBeam()),
            scale.orElse(defaults.acousticScale()),
            penalty.orElse(defaults.wordPenalty()));
  }
}
