package org.querent.cli.internal.lattice;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.Oracle;
import org.querent.decoder.internal.results.WordErrors;

/** {@code lattice oracle}. */
public final class OracleCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lattice oracle",
        "REF LATTICES...",
        "find the least word error rate that any path of the lattices has",
        "querent lattice oracle --words words.txt data/test/text lat.1.gz");
  }

  @Override
  public Options options() {
    return LatticeBatch.optionsWithScales()
        .addOption(Command.flag("details", "also print the words of each closest path"))
        .addOption(References.ignoreCaseOption());
  }

  private record Line(String text, WordErrors errors) {}

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> operands = arguments.operands(2, Integer.MAX_VALUE);
    References references = new References(operands.get(0), arguments);
    LatticeBatch batch = new LatticeBatch(arguments, console);
    List<Line> lines = new ArrayList<>();
    batch.run(
        operands.subList(1, operands.size()),
        item -> {
          String id = item.id();
          List<String> reference = references.words(id);
          if (reference == null) {
            return () -> references.take(id);
          }
          LatticePath path =
              Oracle.closestPath(
                  item.lattice(),
                  item.scales(),
                  reference,
                  word -> references.comparable(batch.words().name(word)));
          List<String> words = references.comparable(path.words(), batch.words());
          Line line =
              new Line(
                  (id + " " + String.join(" ", words)).strip(), WordErrors.of(reference, words));
          return () -> {
            if (references.take(id)) {
              lines.add(line);
            }
          };
        });
    references.report(console, "are not scored");
    WordErrors total = lines.stream().map(Line::errors).reduce(WordErrors.NONE, WordErrors::plus);
    console.println(total.summary() + (references.missing().isEmpty() ? "" : " [PARTIAL]"));
    if (arguments.has("details")) {
      lines.forEach(line -> console.println(line.text));
    }
    references.explain(total, console, batch.words().hasOnlyNumbers());
  }
}
