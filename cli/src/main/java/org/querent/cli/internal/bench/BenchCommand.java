package org.querent.cli.internal.bench;

import static org.querent.cli.internal.Command.flag;
import static org.querent.cli.internal.Command.option;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.bench.report.Report;
import org.querent.cli.internal.decode.CtcArguments;
import org.querent.cli.internal.decode.DecodeCommand;
import org.querent.cli.internal.decode.SearchArguments;
import org.querent.io.QuerentException;

/** {@code querent bench}. */
public final class BenchCommand implements Command {
  private static final int MOST_ROUNDS = 1000;

  @Override
  public Help help() {
    return new Help(
        "bench",
        "INPUT",
        "measure errors, time and memory, beside the peers in KALDI_ROOT and KENLM_ROOT",
        "querent bench --model exp/tri3 --small-lm G.fst --lm large.arpa --utterances 20 test/");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(option("model", "DIR", "as for decode (default: US English)"))
            .addOption(option("small-lm", "FILE", "as for decode"))
            .addOption(option("lm", "FILE", "the large LM; repeat it to compare sizes"))
            .addOption(option("text", "FILE", "the transcripts (default: text in or beside INPUT)"))
            .addOption(flag("features", "INPUT holds final features"))
            .addOption(flag("scores", "INPUT holds log-likelihoods"))
            .addOption(
                option(
                    "jobs",
                    "A,B,...",
                    "of " + String.join(", ", Job.labels()) + " (default: all that can run)"))
            .addOption(option("utterances", "N", "use only so many, evenly spaced"))
            .addOption(option("sweep-utterances", "N", "and only so many in the beam sweep"))
            .addOption(option("beams", "X,X,...", "of the sweep (default: four around --beam)"))
            .addOption(option("peers", "FILE", "more decoders to sweep: name, beams, command"))
            .addOption(option("passes", "N", "each run decodes the utterances so many times"))
            .addOption(
                option("lattices", "FILE", "to rescore (default: those of the static search)"))
            .addOption(
                option("full-graph", "DIR", "a model whose graph was built from the large LM"))
            .addOption(option("sentences", "FILE", "the text for lm-score"))
            .addOption(
                option("repeat", "N", "runs of each configuration; 0 only prepares (default: 3)"))
            .addOption(option("peer-repeat", "N", "runs of each peer (default: as --repeat)"))
            .addOption(flag("resume", "keep the finished runs of the same programs and inputs"))
            .addOption(
                option("work", "DIR", "where inputs and runs are kept (default: querent-bench)"))
            .addOption(
                option("report", "DIR", "where results go (default: report in the work folder)"));
    return SearchArguments.addTo(CtcArguments.addTo(options));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    var settings = SearchArguments.from(arguments);
    int repeat = arguments.integer("repeat", 0, MOST_ROUNDS).orElse(3);
    int peerRepeat = arguments.integer("peer-repeat", 0, MOST_ROUNDS).orElse(repeat);
    Path root = arguments.path("work").orElse(Path.of("querent-bench"));
    Path target = arguments.path("report").orElse(root.resolve("report"));
    Setup setup = setup(arguments);

    WorkFolder work = new WorkFolder(root, console);
    Task task = Task.open(setup, settings, work, console);
    Runner runner =
        new Runner(work, new Runner.Rounds(repeat, peerRepeat, arguments.has("resume")), console);
    List<Comparison<Result>> results = runner.run(new Plan(task, console).comparisons());
    if (!results.isEmpty()) {
      Report report = new Report(conditions(task), results, work.oneTimeCosts());
      report.markdown().forEach(console::println);
      console.note("querent: the plots are in " + report.write(target));
    }
  }

  private static Setup setup(Arguments arguments) {
    String input = arguments.operands(1, 1).get(0);
    List<Job> jobs = items(arguments, "jobs").map(Job::of).distinct().toList();
    List<Float> beams =
        items(arguments, "beams").map(x -> (float) Arguments.toNumber("beams", x)).toList();
    if (beams.stream().anyMatch(beam -> beam <= 0)) {
      throw new UsageException("--beams takes numbers above 0");
    }
    Path place = existing(Corpus.fileOf(input));
    Path text = Files.isDirectory(place) ? place.resolve("text") : place.resolveSibling("text");
    if (!arguments.has("text") && !Files.exists(text)) {
      throw new UsageException("--text is needed, since there is no " + text);
    }
    arguments.text("lattices").map(Corpus::fileOf).ifPresent(BenchCommand::existing);
    return new Setup(
        input,
        DecodeCommand.inputKind(arguments),
        path(arguments, "text").orElse(text),
        path(arguments, "model").orElse(null),
        path(arguments, "small-lm").orElse(null),
        arguments.all("lm").stream().map(Arguments::toPath).map(BenchCommand::existing).toList(),
        arguments.text("lattices").orElse(null),
        path(arguments, "full-graph").orElse(null),
        path(arguments, "sentences").orElse(null),
        jobs,
        arguments.integer("utterances", 1, Integer.MAX_VALUE).orElse(Integer.MAX_VALUE),
        arguments.integer("sweep-utterances", 1, Integer.MAX_VALUE).orElse(Integer.MAX_VALUE),
        beams,
        CtcArguments.from(arguments),
        arguments.path("peers").map(OtherDecoder::read).orElse(List.of()),
        arguments.integer("passes", 1, MOST_ROUNDS).orElse(1));
  }

  private static Stream<String> items(Arguments arguments, String option) {
    return arguments.text(option).stream()
        .flatMap(list -> Stream.of(list.split(",", -1)))
        .map(String::strip);
  }

  private static Optional<Path> path(Arguments arguments, String option) {
    return arguments.path(option).map(BenchCommand::existing);
  }

  private static Path existing(Path path) {
    if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
      throw new QuerentException(
          path,
          Files.exists(path)
              ? "bench reads it many times, so it cannot be a pipe"
              : "no such file");
    }
    return path.toAbsolutePath();
  }

  private static Map<String, String> conditions(Task task) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("machine", Machine.describe());
    facts.put("java", Runtime.version() + " " + String.join(" ", QuerentSide.jvmOptions()));
    Path model = task.setup().model();
    model = model == null ? task.setup().ctc().tokens() : model;
    facts.put(
        "model", model == null ? "US English" : String.valueOf(model.normalize().getFileName()));
    if (task.setup().passes() > 1) {
      facts.put("passes", "each run decodes the utterances " + task.setup().passes() + " times");
    }
    var search = task.search();
    facts.put(
        "search",
        String.join(
            ", ",
            "beam " + search.beam(),
            "max-active " + search.maxActive(),
            "lattice beam " + search.latticeBeam(),
            "acoustic scale " + search.acousticScale(),
            "word penalty " + search.wordPenalty()));
    return facts;
  }
}
