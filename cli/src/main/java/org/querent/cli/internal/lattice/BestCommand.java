package org.querent.cli.internal.lattice;

import java.util.List;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.output.Format;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.results.Transcriber;

/** {@code lattice best} and {@code lattice nbest}, which differ in the default of one option. */
public final class BestCommand implements Command {
  private final Help help;
  private final int defaultNbest;

  private BestCommand(Help help, int defaultNbest) {
    this.help = help;
    this.defaultNbest = defaultNbest;
  }

  public static Command best() {
    return new BestCommand(
        new Help(
            "lattice best",
            "LATTICES...",
            "print the best words of each lattice",
            "querent lattice best --model exp/tri3/graph --format ctm lat.1.gz"),
        0);
  }

  public static Command nbest() {
    return new BestCommand(
        new Help(
            "lattice nbest",
            "LATTICES...",
            "print the best word sequences of each lattice, 10 by default",
            "querent lattice nbest --words words.txt --nbest 50 --format json lat.1.gz"),
        10);
  }

  @Override
  public Help help() {
    return help;
  }

  @Override
  public Options options() {
    return Format.addOptions(LatticeBatch.optionsWithScales());
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> inputs = arguments.operands(1, Integer.MAX_VALUE);
    Format format = Format.of(arguments);
    ResultOptions wanted = format.resultOptions(arguments, Scales.DEFAULT, defaultNbest);
    LatticeBatch batch = new LatticeBatch(arguments, console);
    Transcriber transcriber = batch.transcriber(format.hasTimes());
    TranscriptPrinter printer = format.printer(console);
    batch.run(
        inputs,
        item -> {
          Transcript transcript =
              transcriber.transcribe(item.lattice(), wanted.with(item.scales()));
          String id = item.id();
          return () -> printer.print(id, transcript);
        });
    if (format.hasTimes()) {
      batch.warnOfRoughTimes();
    }
  }
}
