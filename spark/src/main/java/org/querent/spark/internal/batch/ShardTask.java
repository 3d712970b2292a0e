package org.querent.spark.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.job.Job;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;
import org.querent.spark.internal.Staging;
import org.querent.spark.internal.Storage;

/**
 * What a task does with its shard.
 *
 * @param job the same for all tasks that can share their models
 * @param options those of the call that name no file
 * @param lattices whether to write them
 */
record ShardTask(
    String job,
    Work work,
    List<String> options,
    List<ModelFile> models,
    boolean lattices,
    Storage storage,
    Staging staging)
    implements Serializable {
  static final String RESULTS = "results";
  static final String ERRORS = "errors";
  static final String LATTICES = "lattices";

  /** Of one task, so many warnings reach the driver. */
  private static final int WARNINGS = 10;

  /** An option that names a file or a folder. */
  record ModelFile(String option, Path path) implements Serializable {}

  /**
   * What an attempt did.
   *
   * @param folder holds its results, and its errors and lattices if there are any
   * @param firstError empty if none failed
   */
  record Outcome(Path folder, long done, long failed, String firstError, List<String> warnings)
      implements Serializable {}

  Outcome run(List<Input> shard) {
    LoadedModels models = LoadedModels.of(this);
    Path folder = staging.attempt();
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    List<String> errors = new ArrayList<>();
    try (LocalFiles files = new LocalFiles(storage);
        OutputStream results = storage.create(new Path(folder, RESULTS))) {
      List<String> inputs = new ArrayList<>();
      for (Input input : shard) {
        inputs.add(input.fetch(files));
      }
      Console console = new Console(results, messages, false);
      Job job =
          Job.onOneThread(
              console,
              (input, cause) ->
                  errors.add(
                      id(files.restoreNames(input.id())) + "\t" + files.restoreNames(cause)));
      java.nio.file.Path archive = files.scratch("lat.gz");
      try {
        Optional<String> target = lattices ? Optional.of(archive.toString()) : Optional.empty();
        models.command().run(job, inputs, target, console);
      } catch (QuerentException e) {
        // An archive without a lattice is refused, but here the error rows say it all.
        if (!lattices || errors.isEmpty() || job.done() > errors.size()) {
          throw e;
        }
      }
      console.flush();
      if (Files.exists(archive)) {
        storage.upload(archive, new Path(folder, LATTICES));
      }
      writeErrors(errors, new Path(folder, ERRORS));
      List<String> warnings =
          files
              .restoreNames(models.takeMessages() + messages.toString(UTF_8))
              .lines()
              .filter(line -> line.startsWith("querent: warning: "))
              .limit(WARNINGS)
              .toList();
      String first = errors.isEmpty() ? "" : errors.get(0).split("\t", 2)[1];
      return new Outcome(folder, job.done() - errors.size(), errors.size(), first, warnings);
    } catch (IOException e) {
      throw IoErrors.of(Storage.name(folder), e);
    }
  }

  /** A damaged archive has no id to blame. */
  private static String id(String id) {
    return id.isEmpty() ? "-" : TranscriptPrinter.asField(id);
  }

  private void writeErrors(List<String> errors, Path file) throws IOException {
    if (!errors.isEmpty()) {
      try (OutputStream out = storage.create(file)) {
        out.write((String.join("\n", errors) + "\n").getBytes(UTF_8));
      }
    }
  }
}
