package org.querent.cli.internal.output;

import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.results.ResultOptions;

/** The values of {@code --format}, with the options that say what is printed. */
public enum Format {
  TEXT,
  JSON,
  CTM,
  SRT,
  VTT;

  /** The longest n-best list. */
  public static final int MAX_NBEST = 100_000;

  /** Adds {@code --format}, {@code --nbest} and {@code --mbr}. */
  public static Options addOptions(Options options) {
    return options
        .addOption(Command.option("format", "NAME", "text (the default), json, ctm, srt or vtt"))
        .addOption(Command.option("nbest", "N", "print the N best word sequences"))
        .addOption(Command.flag("mbr", "choose the words of least expected error"));
  }

  public static Format of(Arguments arguments) {
    return arguments.choice("format", Format.class).orElse(TEXT);
  }

  /** What {@code --nbest}, {@code --mbr} and this format need from each lattice. */
  public ResultOptions resultOptions(Arguments arguments, Scales scales) {
    return resultOptions(arguments, scales, 0);
  }

  /** As above, with a length for the n-best list if the call gives none. */
  public ResultOptions resultOptions(Arguments arguments, Scales scales, int defaultNbest) {
    int nbest = arguments.integer("nbest", 1, MAX_NBEST).orElse(defaultNbest);
    boolean mbr = arguments.has("mbr");
    if (nbest > 0 && isSubtitles()) {
      throw new UsageException("subtitles cannot hold an n-best list; use text, json or ctm");
    }
    if (nbest > 0 && mbr && this != JSON) {
      throw new UsageException("only --format json can hold both --mbr and an n-best list");
    }
    return new ResultOptions(scales, nbest, mbr, hasConfidences());
  }

  public boolean hasConfidences() {
    return this == JSON || this == CTM;
  }

  public boolean isSubtitles() {
    return this == SRT || this == VTT;
  }

  public boolean hasTimes() {
    return this != TEXT;
  }

  /** A printer for one run. */
  public TranscriptPrinter printer(Console console) {
    return switch (this) {
      case TEXT -> new TextPrinter(console);
      case JSON -> new JsonPrinter(console);
      case CTM -> new CtmPrinter(console);
      case SRT, VTT -> new SubtitlePrinter(console, this == VTT);
    };
  }
}
