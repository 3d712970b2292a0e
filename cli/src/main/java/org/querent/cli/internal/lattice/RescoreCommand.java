package org.querent.cli.internal.lattice;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.LmOptions;
import org.querent.cli.internal.SmallLm;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.job.BatchCommand;
import org.querent.cli.internal.job.Job;
import org.querent.cli.internal.nbest.NbestBatch;
import org.querent.cli.internal.output.Format;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.ctc.FixedUnknown;
import org.querent.decoder.internal.lattice.Rescorer;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.SmallLmCheck;
import org.querent.decoder.internal.lattice.format.LatticeWriter;
import org.querent.decoder.internal.lattice.format.WordList;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.lm.LanguageModel;

/** {@code rescore}. */
public final class RescoreCommand implements BatchCommand {
  @Override
  public Help help() {
    return new Help(
        "rescore",
        "LATTICES...",
        "swap the LM of lattices for a larger one, or rerank n-best lists",
        "querent rescore --words words.txt --small-lm G.fst --lm large.arpa --lattices new.gz lat.gz");
  }

  @Override
  public Options options() {
    Options options =
        SmallLm.addOptions(LatticeBatch.optionsWithScales())
            .addOption(
                Command.option("lattice-beam", "X", "expand only paths this close to the best"))
            .addOption(
                Command.option(
                    "max-arcs", "N", "keep the best paths of a result beyond this size"));
    NbestBatch.addOptions(options)
        .addOption(
            Command.option(
                "lm-scale", "X", "for n-best lists (default: 0.5, or 1 with --small-lm)"));
    return LatticeOutput.addOptions(
        Job.addOptions(Format.addOptions(LmOptions.addCompositionTo(LmOptions.addTo(options)))));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    NbestBatch.refuseUnused(
        arguments,
        List.of("lattices", "lattice-format", "lattice-beam", "max-arcs", "mbr", "resume"),
        List.of("lm-scale"));
    if (arguments.has(NbestBatch.OPTION)) {
      Job.run(arguments, console, job -> NbestBatch.rescore(arguments, console));
    } else {
      runOnce(arguments, console);
    }
  }

  @Override
  public Loaded load(Arguments arguments, Console console) {
    Optional<LatticeWriter.Kind> kind =
        LatticeOutput.target(arguments, arguments.operands(1, Integer.MAX_VALUE))
            .map(target -> LatticeOutput.kind(arguments, target));
    Rescoring rescoring = new Rescoring(arguments, console);
    return (job, inputs, target, out) -> {
      LatticeBatch batch = rescoring.batch.with(job, out);
      TranscriptPrinter printer = LatticeOutput.printer(arguments, rescoring.format, out);
      if (target.isPresent()) {
        batch.runWriting(
            inputs,
            target.get(),
            kind.orElseThrow(),
            (item, to) -> rescoring.rescore(item, printer, to));
      } else {
        batch.run(inputs, item -> rescoring.rescore(item, printer, null));
      }
      rescoring.finish();
    };
  }

  private static final class Rescoring {
    private final Console console;
    private final Format format;
    private final ResultOptions wanted;
    private final double beam;
    private final int maxArcs;

    private final LatticeBatch batch;
    private final String smallName;
    private final ThreadLocal<Correction> corrections;
    private final SmallLmCheck check;
    private final Transcriber transcriber;

    Rescoring(Arguments arguments, Console console) {
      this.console = console;
      format = Format.of(arguments);
      wanted = format.resultOptions(arguments, Scales.DEFAULT);
      beam = arguments.positive("lattice-beam").orElse(Double.POSITIVE_INFINITY);
      maxArcs = arguments.integer("max-arcs", 1, 1 << 28).orElse(Rescorer.AUTOMATIC);

      LmOptions large = LmOptions.from(arguments);
      if (large.isEmpty()) {
        throw new UsageException("--lm is needed");
      }
      batch = new LatticeBatch(arguments, console);
      Path smallFile =
          arguments
              .path("small-lm")
              .or(() -> batch.model().flatMap(Model::smallLm))
              .orElseThrow(() -> new UsageException("--small-lm is needed"));
      Path wordsFile = batch.wordsFile().orElse(null);
      LmPair.Named small = SmallLm.open(smallFile, arguments, wordsFile, console);
      smallName = small.name();
      WordList words = batch.words();
      words.offer(small.model().vocabulary());
      LanguageModel largeModel = large.open(wordsFile, console);
      if (batch.model().flatMap(Model::tokens).isPresent()) {
        largeModel = new FixedUnknown(largeModel);
      }
      LmPair pair =
          LmPair.of(
              words.limit(),
              words::nameOrNull,
              small,
              new LmPair.Named(largeModel, large.name()),
              console);
      corrections = ThreadLocal.withInitial(() -> large.composition().newCorrection(pair));
      check = new SmallLmCheck(small.model(), largeModel, words::name);
      transcriber = batch.transcriber(format.hasTimes());
    }

    Runnable rescore(
        LatticeBatch.Item item, TranscriptPrinter printer, @Nullable LatticeWriter writer) {
      Scales scales = item.scales();
      Rescorer.Result result =
          Rescorer.rescore(
              item.lattice(), corrections.get(), new Rescorer.Options(scales, beam, maxArcs));
      Transcript transcript = transcriber.transcribe(result.lattice(), wanted.with(scales));
      byte[] encoded =
          writer == null ? new byte[0] : writer.encode(item.id(), result.lattice(), scales);
      boolean limited = result.limited();
      return () -> {
        if (limited) {
          console.warn(item.name() + ": only the best paths are kept; --max-arcs allows more");
        }
        printer.print(item.id(), transcript);
        if (writer != null) {
          writer.add(item.id(), encoded);
        }
        checkSmallLm(item);
      };
    }

    private synchronized void checkSmallLm(LatticeBatch.Item item) {
      if (!check.hasEnough()) {
        check.add(item.lattice(), item.scales());
        warnOfSmallLm(check.hasEnough());
      }
    }

    synchronized void finish() {
      warnOfSmallLm(!check.hasEnough());
      if (format.hasTimes()) {
        batch.warnOfRoughTimes();
      }
    }

    private void warnOfSmallLm(boolean isDue) {
      if (isDue) {
        String start = smallName + " does not seem to be the LM inside the lattices: ";
        check.doubt().ifPresent(reason -> console.warn(start + reason));
      }
    }
  }
}
