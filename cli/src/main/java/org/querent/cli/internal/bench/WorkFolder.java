package org.querent.cli.internal.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.IoErrors;

/**
 * What one benchmark leaves for the next. Each name holds a fingerprint of all that its content
 * depends on, so nothing stale is used, and any part may be deleted.
 *
 * <pre>
 * inputs/  a folder for each thing that was prepared, with what that cost
 * cache/   Querent's cache, apart from the user's so that its one-time cost is seen
 * runs/    a file for each finished run
 * </pre>
 */
final class WorkFolder {
  private static final String COST = "cost.properties";

  private final Path root;
  private final Meter meter;
  private final Cache fingerprints;
  private final Progress progress;
  private final Map<String, Usage> oneTimeCosts = new LinkedHashMap<>();

  WorkFolder(Path root, Progress progress) {
    this.root = root.toAbsolutePath().normalize();
    this.progress = progress;
    this.meter = new Meter(part("cache"));
    this.fingerprints = new Cache(part("fingerprints"));
  }

  /** The folder of something that is being prepared. */
  final class Workshop {
    private final Path folder;
    private Usage cost = Usage.NONE;

    private Workshop(Path folder) {
      this.folder = folder;
    }

    Path file(String name) {
      return folder.resolve(name);
    }

    void run(Invocation step) {
      cost = cost.then(meter.run(step, folder));
    }
  }

  /**
   * The folder that {@code body} fills, now or in an earlier benchmark.
   *
   * @param title what to call it in the report
   * @param sources all that the content depends on
   */
  Path prepare(String kind, String title, List<?> sources, AtomicOutput.Body<Workshop> body) {
    Path target = part("inputs").resolve(kind + "-" + Cache.fingerprint(sources.toString()));
    if (!Files.exists(target)) {
      progress.begin("preparing " + title, 0);
      AtomicOutput.folder(
          target,
          folder -> {
            Workshop workshop = new Workshop(folder);
            body.writeTo(workshop);
            write(folder.resolve(COST), workshop.cost.toProperties());
          });
      progress.end();
    }
    read(target.resolve(COST)).ifPresent(cost -> addOneTimeCost(title, Usage.of(cost)));
    return target;
  }

  /** Costs too small to matter are left out. */
  void addOneTimeCost(String title, Usage cost) {
    if (cost.wall() >= 1) {
      oneTimeCosts.put(title, cost);
    }
  }

  Map<String, Usage> oneTimeCosts() {
    return oneTimeCosts;
  }

  Meter meter() {
    return meter;
  }

  String fingerprint(Path file) {
    return fingerprints.fingerprint(file);
  }

  /** A folder at the top, which is made if need be. */
  Path part(String name) {
    try {
      return Files.createDirectories(root.resolve(name));
    } catch (IOException e) {
      throw IoErrors.of(root.resolve(name), e);
    }
  }

  static Optional<Properties> read(Path file) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(file)) {
      Properties values = new Properties();
      values.load(in);
      values.stringPropertyNames().forEach(name -> Usage.number(values, name));
      return Optional.of(values);
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    } catch (IllegalArgumentException e) {
      throw new QuerentException(file, "the file is damaged; delete it");
    }
  }

  static void write(Path file, Properties values) {
    AtomicOutput.stream(file, out -> values.store(out, null));
  }
}
