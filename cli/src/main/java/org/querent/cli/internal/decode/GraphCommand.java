package org.querent.cli.internal.decode;

import static org.querent.cli.internal.Command.option;

import java.nio.file.Path;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.LmOptions;
import org.querent.cli.internal.UsageException;
import org.querent.decoder.internal.compile.GraphOptions;
import org.querent.decoder.internal.model.CtcGraphs;
import org.querent.decoder.internal.model.CtcOptions;
import org.querent.decoder.internal.model.SphinxGraphs;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;

/** {@code querent graph}. */
public final class GraphCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "graph",
        "(--lm FILE | --grammar FILE) OUT_DIR",
        "build a graph from a small LM or a grammar; it keeps the search settings as defaults",
        "querent graph --lexicon lexicon.txt --lm small.arpa my-graph");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(option("model", "DIR", "a Sphinx or CTC model (default: US English)"))
            .addOption(option("lexicon", "FILE", "on each line a word and its phones or tokens"))
            .addOption(option("lm", "FILE", "the small LM; 'querent lm prune' makes one"))
            .addOption(
                option("grammar", "FILE", "in place of an LM: JSGF, or a phrase on each line"));
    GraphArguments.addTo(options);
    return SearchArguments.addTo(CtcArguments.addTo(LmOptions.addWordsTo(options)));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Path target = arguments.paths(1, 1).get(0);
    Path grammar = arguments.path("grammar").orElse(null);
    if (arguments.has("lm") == (grammar != null)) {
      throw new UsageException("--lm is needed, or else --grammar");
    }
    var settings = SearchArguments.from(arguments);
    Path model = arguments.path("model").orElse(null);
    CtcOptions ctc = CtcArguments.from(arguments);
    GraphOptions costs = GraphArguments.from(arguments);
    SphinxGraphs.checkTarget(target);
    LoadOptions load = LoadOptions.DEFAULT.withWords(arguments.path("words").orElse(null));
    if (CtcGraphs.isMeant(model, ctc)) {
      GraphArguments.refuse(arguments);
      CtcGraphs graphs = new CtcGraphs(model, ctc, console);
      if (grammar != null) {
        graphs.buildGrammar(grammar, settings.apply(CtcGraphs.DEFAULTS), target);
      } else {
        graphs.build(
            arguments.requiredPath("lm"), load, settings.apply(CtcGraphs.DEFAULTS), target);
      }
      return;
    }
    if (!ctc.equals(new CtcOptions(null, ctc.lexicon(), null, null, null, null))) {
      throw new UsageException("the options of a CTC model need its --tokens");
    }
    SearchOptions search = settings.apply(SphinxGraphs.DEFAULTS);
    if (grammar != null) {
      SphinxGraphs.buildGrammar(model, ctc.lexicon(), grammar, costs, search, target, console);
    } else {
      NgramSource lm = Formats.ngrams(arguments.requiredPath("lm"), load, console);
      SphinxGraphs.build(
          new SphinxGraphs.Sources(model, ctc.lexicon(), lm), costs, search, target, console);
    }
  }
}
