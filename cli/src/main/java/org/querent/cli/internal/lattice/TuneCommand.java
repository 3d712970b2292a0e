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
import org.querent.cli.internal.UsageException;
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
        "find the acoustic scale and word penalty with the fewest errors",
        "querent tune --words words.txt --plot grid.svg data/dev/text lat.1.gz");
  }

  @Override
  public Options options() {
    return LatticeBatch.options()
        .addOption(Command.option("acoustic-scales", "X,X,...", "(default: 25 from 0.033 to 2)"))
        .addOption(Command.option("word-penalties", "X,X,...", "(default: 9 from -2 to 3)"))
        .addOption(Command.option("plot", "FILE", "draw the grid as SVG"))
        .addOption(References.ignoreCaseOption());
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> operands = arguments.operands(2, Integer.MAX_VALUE);
    double[] scales =
        axis(arguments, "acoustic-scales", Arrays.stream(LM_WEIGHTS).map(weight -> 1 / weight));
    if (scales[0] <= 0) {
      throw new UsageException("--acoustic-scales takes numbers above 0");
    }
    TuningGrid grid =
        new TuningGrid(scales, axis(arguments, "word-penalties", Arrays.stream(PENALTIES)));
    Optional<Path> plot = arguments.path("plot");
    References references = new References(operands.get(0), arguments);
    LatticeBatch batch = new LatticeBatch(arguments, console);
    batch.run(
        operands.subList(1, operands.size()),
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
    references.report(console, "are not scored");
    int best = grid.best();
    console.println(
        grid.errors(best).summary() + (references.missing().isEmpty() ? "" : " [PARTIAL]"));
    console.println(
        "--acoustic-scale "
            + brief(grid.scales(best).acoustic())
            + " --word-penalty "
            + brief(grid.scales(best).wordPenalty()));
    references.explain(grid.errors(best), console, batch.words().hasOnlyNumbers());
    if (grid.isAtEdge(best)) {
      console.warn("the best values lie at the edge of the grid; better ones may lie beyond it");
    }
    plot.ifPresent(
        file ->
            AtomicOutput.stream(
                file, out -> out.write(GridDrawing.svg(grid).getBytes(StandardCharsets.UTF_8))));
  }

  private static double[] axis(Arguments arguments, String option, DoubleStream defaults) {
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
