package org.querent.cli.internal.lattice;

import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.output.Decimals;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.decoder.internal.lattice.format.LatticeWriter;

/** {@code lattice convert}. */
public final class ConvertCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lattice convert",
        "LATTICES OUT",
        "write lattices in another format, pruned or determinized if asked",
        "querent lattice convert --model exp/tri3/graph lat.1.gz slf/");
  }

  @Override
  public Options options() {
    return LatticeOutput.addFormatOption(LatticeBatch.optionsWithScales())
        .addOption(Command.option("lattice-beam", "X", "keep paths this close to the best"))
        .addOption(Command.flag("determinize", "keep one path for each word sequence"));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    // One input only: with several, a forgotten OUT would overwrite the last of them.
    List<String> operands = arguments.operands(2, 2);
    LatticeOutput.checkTarget(operands.get(1), operands.subList(0, 1));
    LatticeWriter.Kind kind = LatticeOutput.kind(arguments, operands.get(1));
    Optional<Double> beam = arguments.positive("lattice-beam");
    boolean determinize = arguments.has("determinize");
    LatticeBatch batch = new LatticeBatch(arguments, console);
    batch.runWriting(
        operands.subList(0, 1),
        operands.get(1),
        kind,
        (item, writer) -> {
          Lattice lattice = item.lattice();
          if (determinize) {
            lattice = determinized(item, beam.orElse(Double.POSITIVE_INFINITY), console);
          } else if (beam.isPresent()) {
            lattice = new ShortestPaths(lattice, item.scales()).pruned(beam.get());
          }
          String id = item.id();
          byte[] encoded = writer.encode(id, lattice, item.scales());
          return () -> writer.add(id, encoded);
        });
  }

  private static Lattice determinized(LatticeBatch.Item item, double beam, Console console) {
    Determinizer.Result result =
        Determinizer.determinize(
            item.lattice(), item.scales(), beam, Determinizer.DEFAULT_MAX_BYTES);
    if (result.narrowed()) {
      console.warn(
          item.name()
              + ": the lattice beam was tightened to "
              + Decimals.fixed(result.beam(), 2)
              + " to bound memory");
    }
    return result.lattice();
  }
}
