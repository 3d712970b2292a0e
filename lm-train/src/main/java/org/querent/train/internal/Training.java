package org.querent.train.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;
import org.querent.train.Smoothing;
import org.querent.train.TrainOptions;
import org.querent.train.internal.count.CountWriter;
import org.querent.train.internal.count.Counter;
import org.querent.train.internal.count.Counts;
import org.querent.train.internal.estimate.Estimator;
import org.querent.train.internal.estimate.ParallelArpaWriter;
import org.querent.train.internal.estimate.TrainedModel;
import org.querent.train.internal.sort.Workspace;
import org.querent.train.internal.text.CountReader;
import org.querent.train.internal.text.InputFiles;

/** One job: an input that becomes a model or a count file. */
public final class Training {
  private final InputFiles files;
  private final boolean areCounts;
  private final TrainOptions options;
  private final Progress progress;

  private Training(List<Path> paths, boolean areCounts, TrainOptions options, Progress progress) {
    files = InputFiles.of(paths);
    this.areCounts = areCounts;
    // The size is an upper limit, so a heap that is smaller still is no fault.
    this.options =
        options.withMemory(Math.min(options.memory(), Runtime.getRuntime().maxMemory() / 2));
    this.progress = files.audience(progress);
  }

  public static Training ofText(List<Path> texts, TrainOptions options, Progress progress) {
    return new Training(texts, false, options, progress);
  }

  /** For count files and Web 1T folders. */
  public static Training ofCounts(List<Path> counts, TrainOptions options, Progress progress) {
    return new Training(CountReader.files(counts, options.order()), true, options, progress);
  }

  /** Writes ARPA, or Querent's format under a name in .qlm, and returns the numbers of n-grams. */
  public List<Long> writeModel(Path target) {
    try (Workspace workspace = workspace(target)) {
      Counts counts = Counter.count(files, areCounts, options, workspace, progress);
      TrainedModel model = Estimator.estimate(counts, options.smoothing(), workspace);
      if (model.order() < options.order()) {
        progress.warn(
            files.name() + ": no longer n-gram is left, so the model has order " + model.order());
      }
      if (target.toString().toLowerCase(Locale.ROOT).endsWith(".qlm")) {
        BuildOptions build =
            new BuildOptions(BuildOptions.EXACT, options.memory(), options.threads());
        Formats.compile(model, target, build, progress);
      } else {
        AtomicOutput.stream(
            target, out -> ParallelArpaWriter.write(model, out, options.threads(), progress));
      }
      return model.expectedCounts();
    } finally {
      progress.end();
    }
  }

  /** Writes the raw counts of the n-grams that a model would keep. */
  public void writeCounts(Path target) {
    try (Workspace workspace = workspace(target)) {
      TrainOptions raw = options.withSmoothing(Smoothing.ABSOLUTE);
      Counts counts = Counter.count(files, areCounts, raw, workspace, progress);
      AtomicOutput.stream(target, out -> CountWriter.write(counts, out));
    } finally {
      progress.end();
    }
  }

  /** The system's own temporary folder is often small or in memory, so it comes last. */
  private Workspace workspace(Path target) {
    Path folder = options.temporaryFolder();
    if (folder == null) {
      boolean isStream =
          Inputs.isStandard(target) || (Files.exists(target) && !Files.isRegularFile(target));
      folder =
          isStream
              ? Path.of(System.getProperty("java.io.tmpdir"))
              : Objects.requireNonNull(target.toAbsolutePath().getParent());
    }
    return new Workspace(folder, options.memory(), options.threads());
  }
}
