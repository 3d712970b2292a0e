package org.querent.cli.internal.lattice;

import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.output.Format;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.internal.lattice.format.LatticeWriter.Kind;
import org.querent.io.internal.kaldi.Specifier;

/** The options of commands that write lattices. */
public final class LatticeOutput {
  private LatticeOutput() {}

  /** Adds {@code --lattices} and {@code --lattice-format}. */
  public static Options addOptions(Options options) {
    return addFormatOption(
        options.addOption(
            Command.option(
                "lattices",
                "OUT",
                "write lattices, as in lat.gz, ark,t:lat.txt, all.slf or slf/")));
  }

  static Options addFormatOption(Options options) {
    return options.addOption(
        Command.option(
            "lattice-format", "NAME", "compact, state-level or slf (default: by the name)"));
  }

  public static Kind kind(Arguments arguments, String target) {
    return arguments.choice("lattice-format", Kind.class).orElseGet(() -> Kind.of(target));
  }

  /** The format's printer, or a silent one if the lattices take standard output. */
  public static TranscriptPrinter printer(Arguments arguments, Format format, Console console) {
    boolean taken =
        arguments
            .text("lattices")
            .filter(to -> Specifier.parse(to).target().equals("-"))
            .isPresent();
    return taken ? (id, transcript) -> {} : format.printer(console);
  }
}
