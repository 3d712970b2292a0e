package org.querent.cli.internal.bench;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.querent.cli.Main;
import org.querent.cli.internal.bench.Corpus.Sample;
import org.querent.cli.internal.bench.Invocation.Program;
import org.querent.cli.internal.decode.CtcArguments;
import org.querent.decoder.internal.lattice.format.LatticeReader;
import org.querent.decoder.internal.lattice.format.LatticeWriter;
import org.querent.decoder.internal.lattice.format.WordList;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.QuerentException;

/** Querent's own command lines. Each starts a JVM with the options that this one has. */
final class QuerentSide {
  /** Options that belong to this one process. */
  private static final List<String> NOT_INHERITED =
      List.of("-Dquerent.terminal", "-agentlib", "-javaagent", "-XX:ArchiveClassesAtExit");

  private static final String LATTICES = "lat.gz";

  private final Task task;
  private final Program querent;

  QuerentSide(Task task) {
    this.task = task;
    List<Path> classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath())
            .toList();
    List<String> start = new ArrayList<>();
    start.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    start.addAll(jvmOptions());
    start.add("-cp");
    start.add(
        classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
    start.add(Main.class.getName());
    List<String> jars =
        classPath.stream()
            .filter(Files::isRegularFile)
            .map(task.work()::fingerprint)
            .sorted()
            .toList();
    querent = new Program("querent", start, Runtime.version() + " " + jvmOptions() + jars);
  }

  static List<String> jvmOptions() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> NOT_INHERITED.stream().noneMatch(option::startsWith))
        .toList();
  }

  Program program() {
    return querent;
  }

  /** The search of the graph alone. */
  Contestant staticSearch(Speech speech, boolean lattices) {
    return contestant(
        "Querent, static" + (lattices ? " with lattices" : ""),
        speech,
        List.of(),
        sample -> decode(sample, task.search(), graphAlone(), output(lattices)));
  }

  /** The search of another model's graph, which holds the large LM. */
  Contestant fullGraph(Speech speech, Path folder) {
    return contestant(
        "Querent, full graph",
        speech,
        List.of(folder),
        sample -> decode(sample, task.search(), "--model", folder, "--mode", "static"));
  }

  Contestant onePass(Speech speech, Path lm, float beam, boolean lattices, List<String> flags) {
    SearchOptions usual = task.search();
    SearchOptions search =
        new SearchOptions(
            beam,
            usual.maxActive(),
            usual.latticeBeam(),
            usual.acousticScale(),
            usual.wordPenalty());
    return contestant(
        name("one-pass" + (lattices ? " with lattices" : ""), lm, flags) + ", beam " + beam,
        speech,
        List.of(lm),
        sample -> decode(sample, search, model(), "--lm", lm, flags, output(lattices)));
  }

  Contestant rescore(Speech speech, Path lm, List<String> flags) {
    return contestant(
        name("rescoring", lm, flags),
        speech,
        List.of(lm),
        sample ->
            querent.with(
                List.of("rescore", "--threads", 1, "--words", task.model().wordsFile()),
                List.of("--small-lm", task.model().smallLm().orElseThrow(), "--lm", lm),
                scales(task.search()),
                flags,
                output(true),
                lattices(sample)));
  }

  Contestant lmScore(Path lm, Sentences text) {
    return new Contestant(
        name("lm score", lm, List.of()),
        false,
        List.of(querent.with("lm", "score", lm, text.file())),
        List.of(querent.with("lm", "score", lm, text.stub())),
        task.sources(List.of(lm, text.file())),
        folder -> Sentences.numberAfter("perplexity ", folder.resolve(Meter.LOG)));
  }

  /** The user's lattices of these utterances, or else those of the static search. */
  Path lattices(Sample sample) {
    String given = sample.isStub() ? null : task.setup().lattices();
    if (given == null) {
      Invocation search = decode(sample, task.search(), graphAlone(), "--lattices", LATTICES);
      List<?> sources = List.of(search, task.sources(List.of()));
      String title = "lattices of " + sample.describe();
      return task.work()
          .prepare("lattices", title, sources, shop -> shop.run(search))
          .resolve(LATTICES);
    }
    List<?> sources = List.of(task.work().fingerprint(Corpus.fileOf(given)), sample.ids());
    return task.work()
        .prepare(
            "lattices", "the lattices", sources, shop -> copy(given, sample, shop.file(LATTICES)))
        .resolve(LATTICES);
  }

  private void copy(String lattices, Sample sample, Path target) {
    WordList words = WordList.of(task.words(), task.model().wordsFile().toString());
    double shift = task.model().acoustics().frameShift();
    Set<String> missing = new HashSet<>(sample.ids());
    try (LatticeReader reader = new LatticeReader(List.of(lattices), words, shift, false)) {
      LatticeWriter.write(
          target.toString(),
          LatticeWriter.Kind.COMPACT,
          new LatticeWriter.Context(words, WordAligner.LABEL_POSITIONS, shift),
          writer ->
              reader.forEachRemaining(
                  entry -> {
                    if (missing.remove(entry.id())) {
                      var scales = task.search().scales();
                      writer.add(
                          entry.id(), writer.encode(entry.id(), entry.loader().get(), scales));
                    }
                  }));
    }
    if (!missing.isEmpty()) {
      throw new QuerentException(
          lattices, "no lattice of '" + missing.iterator().next() + "' could be read");
    }
  }

  private Contestant contestant(
      String name, Speech speech, List<Path> files, Function<Sample, Invocation> command) {
    return new Contestant(
        name + ", " + speech.describe(),
        false,
        List.of(command.apply(speech.sample())),
        List.of(command.apply(speech.stub())),
        task.sources(files),
        folder -> task.wer(speech.sample(), folder.resolve(Meter.OUTPUT), word -> word));
  }

  private Invocation decode(Sample sample, SearchOptions search, Object... more) {
    List<Object> all = new ArrayList<>(List.of("decode", "--threads", 1));
    all.addAll(List.of(more));
    all.add(List.of("--beam", search.beam(), "--max-active", search.maxActive()));
    all.add(List.of("--lattice-beam", search.latticeBeam()));
    all.add(scales(search));
    all.add(
        switch (sample.kind()) {
          case AUDIO -> List.of();
          case FEATURES -> "--features";
          case SCORES -> "--scores";
        });
    all.add("ark:" + sample.archive());
    return querent.with(all.toArray());
  }

  private List<Object> model() {
    List<Object> words = new ArrayList<>();
    if (task.setup().model() != null) {
      words.addAll(List.of("--model", task.setup().model()));
    }
    if (task.setup().smallLm() != null) {
      words.addAll(List.of("--small-lm", task.setup().smallLm()));
    }
    words.addAll(CtcArguments.toArguments(task.setup().ctc()));
    return words;
  }

  /** A CTC model without a small LM makes its graph from the large one. */
  private List<Object> graphAlone() {
    List<Object> words = model();
    words.addAll(List.of("--mode", "static"));
    if (task.model().tokens().isPresent() && !task.setup().lms().isEmpty()) {
      words.addAll(List.of("--lm", task.setup().lms().get(0)));
    }
    return words;
  }

  private static List<String> scales(SearchOptions search) {
    return List.of(
        "--acoustic-scale=" + search.acousticScale(), "--word-penalty=" + search.wordPenalty());
  }

  private static List<String> output(boolean lattices) {
    return lattices ? List.of("--lattices", "lattices.ark") : List.of();
  }

  private static String name(String job, Path lm, List<String> flags) {
    return ("Querent, " + job + ", " + lm.getFileName() + " " + String.join(" ", flags)).strip();
  }
}
