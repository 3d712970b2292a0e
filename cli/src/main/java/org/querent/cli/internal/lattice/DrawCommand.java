package org.querent.cli.internal.lattice;

import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.draw.LatticeDrawing;
import org.querent.decoder.internal.lattice.format.LatticeReader;
import org.querent.io.QuerentException;

/** {@code lattice draw}. */
public final class DrawCommand implements Command {
  private static final int DEFAULT_ARCS = 120;

  @Override
  public Help help() {
    return new Help(
        "lattice draw",
        "LATTICES...",
        "draw the best paths of one lattice as SVG",
        "querent lattice draw --words words.txt --id utt7 lat.1.gz > utt7.svg");
  }

  @Override
  public Options options() {
    return LatticeBatch.optionsWithScales()
        .addOption(Command.option("id", "ID", "the utterance (default: the first)"))
        .addOption(Command.option("max-arcs", "N", "(default: " + DEFAULT_ARCS + ")"));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> inputs = arguments.operands(1, Integer.MAX_VALUE);
    Optional<String> id = arguments.text("id");
    int maxArcs = arguments.integer("max-arcs", 1, 20_000).orElse(DEFAULT_ARCS);
    LatticeBatch batch = new LatticeBatch(arguments, console);
    try (LatticeReader reader = batch.reader(inputs)) {
      while (reader.hasNext()) {
        LatticeReader.Entry entry = reader.next();
        // An entry without an id is a fault of a file.
        if (entry.id().isEmpty() || id.orElse(entry.id()).equals(entry.id())) {
          batch.attempt(entry, item -> draw(item, batch, maxArcs, console)).run();
          return;
        }
      }
    }
    throw new QuerentException(
        String.join(", ", inputs),
        "there is no lattice" + id.map(i -> " for '" + i + "'").orElse(""));
  }

  private static Runnable draw(
      LatticeBatch.Item item, LatticeBatch batch, int maxArcs, Console console) {
    Lattice words =
        item.lattice().arcCount() <= maxArcs
            ? item.lattice()
            : Determinizer.ensureDeterministic(item.lattice(), item.scales());
    Lattice shown = LatticeDrawing.thinned(words, item.scales(), maxArcs);
    String part =
        shown.arcCount() < words.arcCount()
            ? " (the best " + shown.arcCount() + " of " + words.arcCount() + " arcs)"
            : "";
    String svg = LatticeDrawing.svg(item.id() + part, shown, item.scales(), batch.words()::name);
    return () -> console.println(svg);
  }
}
