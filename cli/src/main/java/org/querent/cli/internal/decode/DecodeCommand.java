package org.querent.cli.internal.decode;

import static org.querent.cli.internal.Command.flag;
import static org.querent.cli.internal.Command.option;

import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.audio.AudioFile;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.acoustic.internal.input.Utterances;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.LmOptions;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.job.BatchCommand;
import org.querent.cli.internal.job.Job;
import org.querent.cli.internal.lattice.LatticeOutput;
import org.querent.cli.internal.live.LiveDecode;
import org.querent.cli.internal.live.ScoreServer;
import org.querent.cli.internal.output.Format;
import org.querent.decoder.Mode;
import org.querent.decoder.internal.Decoder;
import org.querent.decoder.internal.Decoders;
import org.querent.decoder.internal.Setup;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.format.LatticeWriter;
import org.querent.decoder.internal.lattice.format.WordList;
import org.querent.decoder.internal.model.KaldiFolder;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.search.SearchOptions;

/** {@code querent decode}. */
public final class DecodeCommand implements BatchCommand {
  @Override
  public Help help() {
    return new Help(
        "decode",
        "INPUT...",
        "recognize audio files, folders, a wav.scp, or stored features or scores",
        "querent decode --lm large.arpa.gz --format json recordings/");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(
                option(
                    "model",
                    "DIR",
                    "a folder of 'querent graph', Kaldi, Sphinx or CTC (default: US English)"))
            .addOption(
                option(
                    "small-lm",
                    "FILE",
                    "the LM inside a Kaldi graph, or one to build a graph from"))
            .addOption(option("mode", "NAME", "one-pass (the default), rescore or static"));
    CtcArguments.addTo(options);
    WordsArguments.addTo(options);
    SearchArguments.addTo(LmOptions.addCompositionTo(LmOptions.addTo(options)));
    ScoreServer.addTo(LiveDecode.addTo(options));
    return LatticeOutput.addOptions(Job.addOptions(Format.addOptions(options)))
        .addOption(option("channel", "N", "of the audio, counted from 0 (default: their mean)"))
        .addOption(flag("features", "the inputs hold features"))
        .addOption(flag("scores", "the inputs hold log-likelihoods, or the logits of a CTC model"))
        .addOption(flag("allow-pipes", "run the commands in an scp file"))
        .addOption(option("threads", "N", "utterances at once (default: all processors)"));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    runOnce(arguments, console);
  }

  @Override
  public Loaded load(Arguments arguments, Console console) {
    // Every argument is checked before a model is loaded, which can take a while.
    Optional<LiveDecode> live = LiveDecode.from(arguments);
    boolean serve = ScoreServer.isWanted(arguments);
    List<String> inputs =
        serve ? arguments.operands(0, 0) : arguments.operands(1, Integer.MAX_VALUE);
    InputKind kind = inputKind(arguments);
    int channel = channel(arguments);
    int threads = arguments.threads();
    LmOptions lm = LmOptions.from(arguments);
    Optional<Mode> chosenMode = arguments.choice("mode", Mode.class);
    var settings = SearchArguments.from(arguments);
    boolean events = serve || (live.isPresent() && !arguments.has("format"));
    Format format = events ? Format.JSON : Format.of(arguments);
    format.resultOptions(arguments, Scales.DEFAULT);
    Optional<String> lattices = LatticeOutput.target(arguments, inputs);
    Optional<LatticeWriter.Kind> latticeKind =
        lattices.map(to -> LatticeOutput.kind(arguments, to));
    var userWords = WordsArguments.from(arguments, console);

    Model model = CtcArguments.openModel(arguments, lm, console);
    Mode mode = chosenMode.orElse(Decoders.defaultMode(model, !lm.isEmpty()));
    String obstacle = Decoders.obstacle(model, mode, !lm.isEmpty());
    if (obstacle != null) {
      throw new UsageException(obstacle);
    }
    warnOfUnusedLms(arguments, model, mode, console);
    SearchOptions search = settings.apply(model.defaults());
    Decoders decoders = new Decoders(model, lm.composition(), console);
    LmPair.Named large =
        lm.isEmpty() || mode == Mode.STATIC
            ? null
            : new LmPair.Named(lm.open(model.wordsFile(), console), lm.name());
    boolean slf = latticeKind.equals(Optional.of(LatticeWriter.Kind.SLF));
    WordAligner aligner = format.hasTimes() || slf ? model.aligner() : WordAligner.LABEL_POSITIONS;
    ResultOptions results = format.resultOptions(arguments, search.scales());
    if (serve && !arguments.has("confidences")) {
      results = new ResultOptions(results.scales(), results.nbest(), results.mbr(), false);
    }
    var options = new Decoder.Options(mode, search, results, lattices.isPresent());
    Setup setup =
        decoders.create(new Setup.Choices(large, aligner, options, userWords.apply(decoders)));
    Decoder decoder = setup.decoder();
    if (lattices.isPresent() && !slf) {
      WordsArguments.warnOfNewIds(setup, console);
    }

    AcousticModel acoustics = model.acoustics().withThreads(threads);
    if (serve) {
      return (job, files, target, out) ->
          new ScoreServer(WordsArguments.forRequests(setup), acoustics, out).run(System.in);
    }
    if (live.isPresent()) {
      return (job, files, target, out) -> live.get().run(decoder, acoustics, channel, format, out);
    }
    boolean pipes = arguments.has("allow-pipes");
    return (job, files, target, out) -> {
      try (Utterances utterances =
          new Utterances(files, kind, acoustics, pipes, out).channel(channel)) {
        Batch batch =
            new Batch(decoder, search.scales(), LatticeOutput.printer(arguments, format, out), out);
        if (target.isEmpty()) {
          batch.run(job, utterances, threads, null);
        } else {
          WordList words = WordList.of(setup.tailored().symbols(), model.wordsFile().toString());
          LatticeWriter.write(
              target.get(),
              latticeKind.orElseThrow(),
              new LatticeWriter.Context(words, setup.aligner(), model.acoustics().frameShift()),
              writer -> {
                batch.run(job, utterances, threads, writer);
                writer.requireSome();
              });
        }
      }
    };
  }

  /** An LM that is named and then plays no part would let its user trust the wrong result. */
  private static void warnOfUnusedLms(
      Arguments arguments, Model model, Mode mode, Console console) {
    if (arguments.has("words") && !arguments.has("lm")) {
      console.warn("--words is for --lm, and is not used; the words are " + model.wordsFile());
    }
    if (arguments.has("lm")) {
      if (mode == Mode.STATIC && model.tokens().isPresent()) {
        console.warn("--mode static searches the graph alone, with at most the unigrams of --lm");
      } else if (mode == Mode.STATIC) {
        console.warn("--mode static searches the graph alone, so --lm is not used");
      }
    } else if (arguments.has("small-lm") && !arguments.has("mode")) {
      if (model.largeLm().isPresent() && model.tokens().isEmpty()) {
        console.warn(
            "without --lm, the built-in trigram replaces the probabilities of --small-lm;"
                + " to keep them, use --mode static");
      } else if (model instanceof KaldiFolder) {
        console.warn("without --lm the graph is searched alone, so --small-lm is not used");
      }
    }
  }

  private static int channel(Arguments arguments) {
    if (arguments.has("channel")
        && (inputKind(arguments) != InputKind.AUDIO || arguments.has("serve"))) {
      throw new UsageException("--channel is for audio");
    }
    return arguments.integer("channel", 0, Short.MAX_VALUE).orElse(AudioFile.MIXED);
  }

  /** What {@code --features} and {@code --scores} say. */
  public static InputKind inputKind(Arguments arguments) {
    if (arguments.has("features") && arguments.has("scores")) {
      throw new UsageException("the inputs hold --features or --scores, not both");
    }
    if (arguments.has("features")) {
      return InputKind.FEATURES;
    }
    return arguments.has("scores") ? InputKind.SCORES : InputKind.AUDIO;
  }
}
