package org.querent.cli.internal.lattice;

import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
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

  /** Whether the lattices take standard output, so that nothing else may be printed there. */
  public static boolean isStandard(String target) {
    return Specifier.parse(target).target().equals("-");
  }
}
