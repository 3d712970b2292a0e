package org.querent.cli.internal.lattice;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.job.Job;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeException;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.format.LatticeReader;
import org.querent.decoder.internal.lattice.format.LatticeWriter;
import org.querent.decoder.internal.lattice.format.WordList;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.Models;
import org.querent.decoder.internal.model.WordsFile;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.io.QuerentException;

/** What all lattice commands share: words, scales and times, and the run through the inputs. */
final class LatticeBatch {
  /** One lattice, and the scales that apply to it. */
  record Item(String source, String id, Lattice lattice, Scales scales) {
    /** What to call it in a message. */
    String name() {
      return source + ": " + id;
    }
  }

  private final Arguments arguments;
  private final Console console;
  private final Optional<Model> model;
  private final Optional<Path> wordsFile;
  private final WordList words;
  private final double frameSeconds;
  private final Optional<Double> acousticScale;
  private final Optional<Double> wordPenalty;
  private final Scales defaults;
  private final int threads;
  private final Job job;

  /** The options for reading lattices. */
  static Options options() {
    return new Options()
        .addOption(Command.option("words", "FILE", "the words of Kaldi's lattices: words.txt"))
        .addOption(
            Command.option(
                "model",
                "DIR",
                "the model that made the lattices, or 'built-in': gives words, scales, exact times"))
        .addOption(
            Command.option(
                "frame-shift", "SECONDS", "of one frame (default: the model's, or 0.01)"))
        .addOption(Command.option("threads", "N", "(default: all cores)"))
        .addOption(Command.flag("allow-pipes", "run the commands that an input names"));
  }

  /** As {@link #options}, and the weights of the costs. */
  static Options optionsWithScales() {
    return options()
        .addOption(
            Command.option("acoustic-scale", "X", "(default: the file's, the model's, or 0.1)"))
        .addOption(
            Command.option("word-penalty", "X", "a cost for each word (default: likewise, or 0)"));
  }

  LatticeBatch(Arguments arguments, Console console) {
    this.job = new Job(console);
    this.arguments = arguments;
    this.console = console;
    acousticScale = arguments.positive("acoustic-scale");
    wordPenalty = arguments.number("word-penalty");
    threads = arguments.threads();
    model = arguments.path("model").map(folder -> Models.open(folder, null, console));
    frameSeconds =
        arguments
            .positive("frame-shift")
            .or(() -> model.map(m -> m.acoustics().frameShift()))
            .orElse(0.01);
    defaults =
        model
            .map(m -> new Scales(m.defaults().acousticScale(), m.defaults().wordPenalty()))
            .orElse(Scales.DEFAULT);
    wordsFile = arguments.path("words").or(() -> model.map(Model::wordsFile));
    words =
        wordsFile
            .map(file -> WordList.of(WordsFile.read(file), file.toString()))
            .orElseGet(WordList::withoutTable);
  }

  private LatticeBatch(LatticeBatch other, Job job, Console console) {
    this.job = job;
    this.console = console;
    arguments = other.arguments;
    model = other.model;
    wordsFile = other.wordsFile;
    words = other.words;
    frameSeconds = other.frameSeconds;
    acousticScale = other.acousticScale;
    wordPenalty = other.wordPenalty;
    defaults = other.defaults;
    threads = other.threads;
  }

  /** The same words and model, for a run that reports elsewhere. */
  LatticeBatch with(Job otherJob, Console otherConsole) {
    return new LatticeBatch(this, otherJob, otherConsole);
  }

  Optional<Model> model() {
    return model;
  }

  Optional<Path> wordsFile() {
    return wordsFile;
  }

  WordList words() {
    return words;
  }

  /** The aligner is loaded only if {@code timed}. */
  Transcriber transcriber(boolean timed) {
    return new Transcriber(words::name, aligner(timed), frameSeconds, console);
  }

  /** Says so if times have been taken from lattices that need a model to give them. */
  void warnOfRoughTimes() {
    if (model.isEmpty() && words.hasReadNumbers()) {
      console.warn("without --model, word times are right only if the lattices are word-aligned");
    }
  }

  LatticeReader reader(List<String> inputs) {
    return new LatticeReader(inputs, words, frameSeconds, arguments.has("allow-pipes"));
  }

  /**
   * Does {@code work} for each lattice on all threads, and runs what it returns on this thread in
   * input order. A lattice that fails is reported, and the others go on.
   */
  void run(List<String> inputs, Function<Item, Runnable> work) {
    run(inputs, null, work);
  }

  private void run(
      List<String> inputs, @Nullable LatticeWriter writer, Function<Item, Runnable> work) {
    if (console.isTerminal()) {
      console.begin("lattices", 0);
    }
    try (LatticeReader reader = reader(inputs)) {
      job.forEach(
          reader,
          entry -> new Job.Input(entry.source(), entry.id()),
          threads,
          writer,
          entry -> attempt(entry, work));
    }
    console.end();
  }

  /**
   * As {@link #run}, for work that writes lattices. If none can be read, the target is left alone.
   */
  void runWriting(
      List<String> inputs,
      String target,
      LatticeWriter.Kind kind,
      BiFunction<Item, LatticeWriter, Runnable> work) {
    boolean timed = kind == LatticeWriter.Kind.SLF;
    LatticeWriter.write(
        target,
        kind,
        new LatticeWriter.Context(words, aligner(timed), frameSeconds),
        writer -> {
          run(inputs, writer, item -> work.apply(item, writer));
          writer.requireSome();
        });
    if (timed) {
      warnOfRoughTimes();
    }
  }

  /** Loads a lattice and works on it. After a fault, the result reports that. */
  Runnable attempt(LatticeReader.Entry entry, Function<Item, Runnable> work) {
    QuerentException failure;
    try {
      Scales base = entry.scales() != null ? entry.scales() : defaults;
      Scales scales =
          new Scales(acousticScale.orElse(base.acoustic()), wordPenalty.orElse(base.wordPenalty()));
      return work.apply(new Item(entry.source(), entry.id(), entry.loader().get(), scales));
    } catch (LatticeException e) {
      failure = new QuerentException(entry.source(), entry.id(), String.valueOf(e.getMessage()));
    } catch (QuerentException e) {
      failure = e;
    }
    String message = String.valueOf(failure.getMessage());
    return () -> console.error(message);
  }

  private WordAligner aligner(boolean needed) {
    // A CTC model's aligner also writes the words that are spelled out.
    return model
        .filter(given -> needed || given.tokens().isPresent())
        .map(Model::aligner)
        .orElse(WordAligner.LABEL_POSITIONS);
  }
}
