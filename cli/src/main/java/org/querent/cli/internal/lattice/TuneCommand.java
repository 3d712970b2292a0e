package org.querent.cli.internal.lattice;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.LmOptions;
import org.querent.cli.internal.SmallLm;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.nbest.NbestBatch;
import org.querent.decoder.internal.lattice.draw.GridDrawing;
import org.querent.decoder.internal.results.TuningGrid;
import org.querent.decoder.internal.results.WordErrors;
import org.querent.io.internal.AtomicOutput;

/** {@code tune}. */
public final class TuneCommand implements Command {
  /** Kaldi's scoring tries LM weights 7 to 17; chain and CTC models lie near 1. */
  private static final double[] LM_WEIGHTS = {
    30, 25, 20, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1.5, 1.25, 1, 0.8, 0.5
  };

  private static final double[] PENALTIES = {-2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3};
  private static final int MAX_VALUES = 100;

  @Override
  public Help help() {
    return new Help(
        "tune",
        "REF LATTICES...",
        "find the weights with the fewest errors, for lattices or n-best lists",
        "querent tune --words words.txt --plot grid.svg data/dev/text lat.1.gz");
  }

  @Override
  public Options options() {
    Options options =
        LatticeBatch.options()
            .addOption(
                Command.option("acoustic-scales", "X,X,...", "(default: 25 from 0.033 to 2)"))
            .addOption(
                Command.option(
                    "word-penalties", "X,X,...", "(default: -2 to 3; from -8 for n-best lists)"))
            .addOption(Command.option("plot", "FILE", "draw the grid as SVG"))
            .addOption(References.ignoreCaseOption());
    return SmallLm.addOptions(LmOptions.addTo(NbestBatch.addOptions(options)))
        .addOption(Command.option("lm-scales", "X,X,...", "for n-best lists (default: 0 to 3)"));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    boolean lists = arguments.has(NbestBatch.OPTION);
    List<String> operands = arguments.operands(lists ? 1 : 2, Integer.MAX_VALUE);
    NbestBatch.refuseUnused(
        arguments,
        List.of(),
        List.of("lm", "lm-weights", "lm-load", "lm-scales", "small-lm", "small-lm-backoff"));
    double[] scales =
        axis(arguments, "acoustic-scales", Arrays.stream(LM_WEIGHTS).map(weight -> 1 / weight));
    if (scales[0] <= 0) {
      throw new UsageException("--acoustic-scales takes numbers above 0");
    }
    Optional<Path> plot = arguments.path("plot");
    References references = new References(operands.get(0), arguments);
    List<String> inputs = operands.subList(1, operands.size());
    TuningGrid grid;
    String flags = "--acoustic-scale ";
    boolean onlyNumbers = false;
    if (lists) {
      NbestTuning.Result result = NbestTuning.run(arguments, inputs, scales, references, console);
      grid = result.grid();
      double acoustic = result.acousticScale();
      flags = (Double.isNaN(acoustic) ? "" : flags + brief(acoustic) + " ") + "--lm-scale ";
    } else {
      grid = new TuningGrid(scales, axis(arguments, "word-penalties", Arrays.stream(PENALTIES)));
      LatticeBatch batch = new LatticeBatch(arguments, console);
      measure(batch, inputs, references, grid);
      onlyNumbers = batch.words().hasOnlyNumbers();
    }
    references.report(console, "are not scored");
    int best = grid.best();
    console.println(
        grid.errors(best).summary() + (references.missing().isEmpty() ? "" : " [PARTIAL]"));
    console.println(
        flags + brief(grid.scale(best)) + " --word-penalty " + brief(grid.penalty(best)));
    references.explain(grid.errors(best), console, onlyNumbers);
    if (grid.isAtEdge(best)) {
      console.warn("the best values lie at the edge of the grid; better ones may lie beyond it");
    }
    if (plot.isPresent()) {
      String svg = GridDrawing.svg(grid, lists ? "LM scale" : "acoustic scale");
      AtomicOutput.stream(plot.get(), out -> out.write(svg.getBytes(StandardCharsets.UTF_8)));
    }
  }

  private static void measure(
      LatticeBatch batch, List<String> inputs, References references, TuningGrid grid) {
    batch.run(
        inputs,
        item -> {
          String id = item.id();
          List<String> reference = references.words(id);
          List<WordErrors> measured =
              reference == null
                  ? List.of()
                  : grid.measure(
                      item.lattice(),
                      words ->
                          WordErrors.of(reference, references.comparable(words, batch.words())));
          return () -> {
            if (references.take(id)) {
              grid.add(measured);
            }
          };
        });
  }

  static double[] axis(Arguments arguments, String option, DoubleStream defaults) {
    double[] values =
        arguments
            .text(option)
            .map(text -> Arrays.stream(text.split(",", -1)))
            .map(fields -> fields.mapToDouble(field -> Arguments.toNumber(option, field.strip())))
            .orElse(defaults)
            .sorted()
            .distinct()
            .toArray();
    if (values.length > MAX_VALUES) {
      throw new UsageException("--" + option + " takes at most " + MAX_VALUES + " values");
    }
    return values;
  }

  private static String brief(double value) {
    return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
