package org.querent.cli.internal.nbest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.LmOptions;
import org.querent.cli.internal.SmallLm;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.output.Format;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.results.RankedList;
import org.querent.decoder.internal.results.SentenceCosts;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;

/** The n-best lists of a call, each with its LM costs. */
public final class NbestBatch {
  /** The option that turns a lattice command to n-best lists. */
  public static final String OPTION = "nbest-in";

  /** Where the LM joins the recognizer's own instead of replacing it, the two share the say. */
  private static final double ADDED_LM_SCALE = 0.5;

  private final List<Path> files = new ArrayList<>();
  private final Console console;
  private final KaldiLists kaldi;
  private final String lmName;
  private final SentenceCosts large;
  private final @Nullable SentenceCosts small;

  /** Adds the options that name the lists. */
  public static Options addOptions(Options options) {
    return options
        .addOption(
            Command.option(OPTION, "FILE", "take n-best lists: JSON, Moses's, or 'id-N words'"))
        .addOption(Command.option("graph-costs", "FILE", "of 'id-N words' lists: 'id-N cost'"))
        .addOption(Command.option("acoustic-costs", "FILE", "likewise, before the acoustic scale"));
  }

  /** Refuses options that the kind of input would leave without effect. */
  public static void refuseUnused(
      Arguments arguments, List<String> forLattices, List<String> forLists) {
    boolean lists = arguments.has(OPTION);
    List<String> unused = new ArrayList<>(lists ? forLattices : forLists);
    unused.addAll(
        lists
            ? List.of("model", "frame-shift", "allow-pipes")
            : List.of("graph-costs", "acoustic-costs"));
    for (String option : unused) {
      if (arguments.has(option)) {
        throw new UsageException(
            "--" + option + (lists ? " is for lattices, not for --" : " needs --") + OPTION);
      }
    }
  }

  /** The lists of {@code --nbest-in}, then those of {@code more} files. */
  public NbestBatch(Arguments arguments, List<String> more, Console console) {
    this.console = console;
    arguments.all(OPTION).forEach(name -> files.add(Arguments.toPath(name)));
    more.forEach(name -> files.add(Arguments.toPath(name)));
    kaldi =
        new KaldiLists(
            arguments.path("graph-costs").orElse(null),
            arguments.path("acoustic-costs").orElse(null),
            arguments.path("words").orElse(null));
    LmOptions lm = LmOptions.from(arguments);
    lmName = lm.name();
    large = new SentenceCosts(lm.open(console));
    small =
        arguments
            .path("small-lm")
            .map(file -> SmallLm.open(file, arguments, null, console))
            .map(opened -> new SentenceCosts(opened.model()))
            .orElse(null);
  }

  /** Prints each list's best words under the weights of the call. */
  public static void rescore(Arguments arguments, Console console) {
    Format format = Format.of(arguments);
    int count = format.resultOptions(arguments, Scales.DEFAULT).nbest();
    RankedList.Weights weights =
        new RankedList.Weights(
            arguments.number("lm-scale").orElse(arguments.has("small-lm") ? 1 : ADDED_LM_SCALE),
            arguments.number("word-penalty").orElse(0.0),
            arguments.positive("acoustic-scale").orElse(Double.NaN));
    TranscriptPrinter printer = format.printer(console);
    boolean needsTimes = format.hasTimes() && format != Format.JSON;
    NbestBatch batch = new NbestBatch(arguments, arguments.operands(0, Integer.MAX_VALUE), console);
    batch.run(
        arguments.has("acoustic-scale"),
        (id, list) -> {
          if (needsTimes && !list.entries().stream().allMatch(NbestBatch::hasTimes)) {
            throw new UsageException(
                "the list of '" + id + "' has no word times for this --format");
          }
          printer.print(id, list.rerank(weights, count));
        });
  }

  /**
   * Hands over each list with its id. A file that fails is reported, and the others go on.
   *
   * @param rescaled whether the call sets an acoustic scale, which not every list can take
   */
  public void run(boolean rescaled, BiConsumer<String, RankedList> work) {
    for (Path file : files) {
      try {
        NbestReader.read(
            file, kaldi, console, list -> work.accept(list.id(), rank(list, rescaled)));
      } catch (QuerentException e) {
        if (IoErrors.isClosedOutput(e)) {
          throw e;
        }
        console.error(String.valueOf(e.getMessage()));
      }
    }
    if (large.lacksMostWords()) {
      console.warn(lmName + " lacks most words of the lists; if they are word ids, give --words");
    }
  }

  private RankedList rank(NbestList list, boolean rescaled) {
    double[] costs =
        list.entries().stream()
            .map(Transcript::words)
            .mapToDouble(words -> large.of(words) - (small == null ? 0 : small.of(words)))
            .toArray();
    RankedList ranked = new RankedList(list.entries(), costs);
    if (rescaled && !ranked.hasAcousticCosts()) {
      throw new QuerentException(
          list.source(), list.id(), "the list has no acoustic costs apart, for a scale to weigh");
    }
    return ranked;
  }

  private static boolean hasTimes(Transcript entry) {
    return entry.words().stream().allMatch(word -> word.start() >= 0 && word.end() >= word.start());
  }
}
