package org.querent.cli.internal.decode;

import static org.querent.cli.internal.Command.flag;
import static org.querent.cli.internal.Command.option;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.acoustic.internal.input.Utterance;
import org.querent.acoustic.internal.input.Utterances;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.job.Job;
import org.querent.cli.internal.output.Format;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.internal.align.ForcedAligner;
import org.querent.decoder.internal.align.Transcripts;
import org.querent.decoder.internal.model.WordModel;
import org.querent.io.QuerentException;

/** {@code querent align}. */
public final class AlignCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "align",
        "AUDIO... TEXT",
        "give the word times of a known transcript: plain text, or a line for each id",
        "querent align --format srt talk.wav talk.txt");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(
                option("model", "DIR", "a Sphinx or CTC model, or a graph (default: US English)"))
            .addOption(option("lexicon", "FILE", "on each line a word and its phones or tokens"))
            .addOption(option("format", "NAME", "ctm (the default), json, srt, vtt or text"));
    return Job.addOptions(CtcArguments.addTo(options))
        .addOption(flag("features", "the inputs hold features"))
        .addOption(flag("scores", "the inputs hold log-likelihoods"))
        .addOption(flag("allow-pipes", "run the commands in an scp file"))
        .addOption(option("threads", "N", "recordings at once (default: all processors)"));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> operands = arguments.operands(2, Integer.MAX_VALUE);
    List<String> inputs = operands.subList(0, operands.size() - 1);
    String text = operands.get(inputs.size());
    if (arguments.has("spelling-cost")) {
      throw new UsageException("--spelling-cost plays no part in an alignment");
    }
    InputKind kind = DecodeCommand.inputKind(arguments);
    int threads = arguments.threads();
    Format format = arguments.choice("format", Format.class).orElse(Format.CTM);
    WordModel model =
        WordModel.open(arguments.path("model").orElse(null), CtcArguments.from(arguments), console);
    AcousticModel acoustics = model.acoustics().withThreads(threads);
    boolean pipes = arguments.has("allow-pipes");
    try (Utterances utterances = new Utterances(inputs, kind, acoustics, pipes, console)) {
      Job.run(
          arguments,
          console,
          job ->
              new Run(model.aligner(console), format.printer(console), console)
                  .all(job, utterances, text, threads));
    }
  }

  private record Run(ForcedAligner aligner, TranscriptPrinter printer, Console console) {
    void all(Job job, Iterator<Utterance> utterances, String text, int threads) {
      if (!utterances.hasNext()) {
        return;
      }
      Utterance first = utterances.next();
      // It is asked for twice, and may come from a pipe.
      Lazy<List<String>> only =
          new Lazy<>(() -> Transcripts.ofOne(Arguments.toPath(text), key(first)));
      Function<String, List<String>> texts =
          utterances.hasNext() ? Transcripts.ofSeveral(text) : id -> only.get();
      Stream<Utterance> rest =
          Stream.generate(() -> utterances.hasNext() ? utterances.next() : null)
              .takeWhile(Objects::nonNull);
      job.forEach(
          Stream.concat(Stream.of(first), rest).iterator(),
          utterance ->
              new Job.Input(
                  utterance.source(),
                  utterance.id(),
                  () -> stamp(utterance, texts),
                  utterance.release()),
          threads,
          null,
          utterance -> one(utterance, texts));
    }

    private static String key(Utterance utterance) {
      return TranscriptPrinter.asField(utterance.id());
    }

    /** A resumed run aligns a recording again if its text has been mended. */
    private static String stamp(Utterance utterance, Function<String, List<String>> texts) {
      try {
        return utterance.stamp().get() + texts.apply(key(utterance));
      } catch (QuerentException reportedInItsTurn) {
        return "";
      }
    }

    private Runnable one(Utterance utterance, Function<String, List<String>> texts) {
      try {
        ForcedAligner.Result result =
            aligner.align(utterance.scores(), texts.apply(key(utterance)), utterance.source());
        return () -> {
          printer.print(utterance.id(), result.transcript());
          if (!result.fits()) {
            console.error(utterance.source() + ": " + result.doubt());
          } else if (result.doubt() != null) {
            console.warn(utterance.source() + ": " + result.doubt());
          }
        };
      } catch (QuerentException e) {
        return () -> console.error(String.valueOf(e.getMessage()));
      } catch (OutOfMemoryError e) {
        return () -> console.error(utterance.source() + ": " + Console.outOfMemory());
      }
    }
  }
}
