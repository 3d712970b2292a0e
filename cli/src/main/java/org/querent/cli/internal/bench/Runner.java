package org.querent.cli.internal.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.bench.Comparison.Row;
import org.querent.cli.internal.bench.Result.Run;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Scratch;

/**
 * Runs every contestant once before it runs any again, so that a slow spell of the machine falls on
 * all of them. One that several comparisons share is run once for all.
 */
final class Runner {
  /**
   * How often to run.
   *
   * @param resume whether runs that an earlier benchmark finished count
   */
  record Rounds(int own, int peers, boolean resume) {}

  private final WorkFolder work;
  private final Rounds rounds;
  private final Console console;
  private final Map<String, List<Run>> runs = new HashMap<>();
  private final Set<Path> warmed = new HashSet<>();

  Runner(WorkFolder work, Rounds rounds, Console console) {
    this.work = work;
    this.rounds = rounds;
    this.console = console;
  }

  /** A contestant that fails is reported and left out, and so is a comparison without any. */
  List<Comparison<Result>> run(List<Comparison<Contestant>> comparisons) {
    Map<String, Contestant> left = new LinkedHashMap<>();
    comparisons.forEach(c -> c.rows().forEach(row -> left.put(key(row.value()), row.value())));
    left.values().removeIf(each -> !each.isPeer() && !attempt(each, () -> buildCaches(each)));
    for (int round = 0; round < Math.max(rounds.own(), rounds.peers()); round++) {
      int number = round;
      left.values().removeIf(each -> !attempt(each, () -> runRound(each, number)));
    }
    return comparisons.stream().map(this::results).filter(c -> !c.rows().isEmpty()).toList();
  }

  private boolean attempt(Contestant contestant, Runnable action) {
    try {
      action.run();
      return true;
    } catch (QuerentException e) {
      if (work.meter().isStopped()) {
        throw e;
      }
      console.error(contestant.name() + ": " + e.getMessage());
      return false;
    }
  }

  /** A first run on the stub compiles all that the real ones map. That cost is reported apart. */
  private void buildCaches(Contestant contestant) {
    Path record =
        work.part("runs").resolve(fingerprint(contestant.loading(), contestant) + ".first");
    List<Path> before = cacheEntries();
    console.begin("first start of " + contestant.name(), 0);
    Usage cost = measure(contestant.loading());
    console.end();
    if (!before.containsAll(cacheEntries())) {
      WorkFolder.write(record, cost.toProperties());
    }
    String title = "Querent's caches, at the first start of " + contestant.name();
    WorkFolder.read(record).ifPresent(values -> work.addOneTimeCost(title, Usage.of(values)));
  }

  private void runRound(Contestant contestant, int round) {
    if (round >= (contestant.isPeer() ? rounds.peers() : rounds.own())) {
      return;
    }
    Path record = work.part("runs").resolve(key(contestant) + "." + round);
    Optional<Properties> earlier = rounds.resume() ? WorkFolder.read(record) : Optional.empty();
    Properties values = earlier.orElseGet(() -> runOnce(contestant, round, record));
    Run run =
        new Run(Usage.of(values), Usage.number(values, "load"), Usage.number(values, "quality"));
    runs.computeIfAbsent(key(contestant), key -> new ArrayList<>()).add(run);
  }

  private Properties runOnce(Contestant contestant, int round, Path record) {
    String name = contestant.name() + ", run " + (round + 1);
    if (console.isTerminal()) {
      console.begin(name, 0);
    }
    warm(contestant);
    double load = measure(contestant.loading()).wall();
    try (Scratch folder = scratch()) {
      Usage usage = work.meter().run(contestant.steps(), folder.path());
      Properties values = usage.toProperties();
      values.setProperty("load", Double.toString(load));
      values.setProperty(
          "quality", Double.toString(contestant.quality().applyAsDouble(folder.path())));
      WorkFolder.write(record, values);
      console.end();
      console.note(String.format(Locale.ROOT, "querent: %s: %.1f s", name, usage.wall()));
      return values;
    }
  }

  private Usage measure(List<Invocation> steps) {
    try (Scratch folder = scratch()) {
      return work.meter().run(steps, folder.path());
    }
  }

  private Scratch scratch() {
    Scratch folder = Scratch.beside(work.part("runs").resolve("running"));
    try {
      Files.createDirectories(folder.path());
    } catch (IOException e) {
      throw IoErrors.of(folder.path(), e);
    }
    return folder;
  }

  /** Reads the inputs into the system's page cache, so that no side waits for the disk. */
  private void warm(Contestant contestant) {
    Stream<Path> named =
        contestant.steps().stream()
            .flatMap(step -> step.arguments().stream())
            .map(Corpus::fileOf)
            .filter(Path::isAbsolute);
    for (Path file : Stream.concat(named, cacheEntries().stream()).toList()) {
      if (Files.isRegularFile(file) && warmed.add(file)) {
        try (InputStream in = Files.newInputStream(file)) {
          in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
          throw IoErrors.of(file, e);
        }
      }
    }
  }

  private List<Path> cacheEntries() {
    try {
      return AtomicOutput.list(work.part("cache"));
    } catch (IOException e) {
      throw IoErrors.of(work.part("cache"), e);
    }
  }

  private static String key(Contestant contestant) {
    List<String> builds = contestant.steps().stream().map(step -> step.program().build()).toList();
    return fingerprint(List.of(contestant.steps(), builds), contestant);
  }

  private static String fingerprint(List<?> steps, Contestant contestant) {
    return Cache.fingerprint(steps + " " + contestant.sources());
  }

  private Comparison<Result> results(Comparison<Contestant> planned) {
    List<Row<Result>> rows = new ArrayList<>();
    for (Row<Contestant> row : planned.rows()) {
      result(row.value())
          .ifPresent(
              own ->
                  rows.add(
                      new Row<>(row.series(), row.x(), own, result(row.baseline()).orElse(own))));
    }
    return new Comparison<>(
        planned.name(), planned.title(), planned.axis(), planned.seconds(), rows);
  }

  private Optional<Result> result(Contestant contestant) {
    List<String> commands = contestant.steps().stream().map(Invocation::toString).toList();
    return Optional.ofNullable(runs.get(key(contestant))).map(all -> new Result(commands, all));
  }
}
