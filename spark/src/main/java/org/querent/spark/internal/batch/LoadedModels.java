package org.querent.spark.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.Dispatcher;
import org.querent.cli.internal.job.BatchCommand;
import org.querent.io.QuerentException;

/** The models of the running job. An executor loads them for its first task, and all share them. */
final class LoadedModels {
  private static @Nullable LoadedModels current;

  private final String job;
  private final LocalFiles files;
  private final ByteArrayOutputStream messages = new ByteArrayOutputStream();
  private final BatchCommand.Loaded command;

  private LoadedModels(ShardTask task, LocalFiles files) {
    this.job = task.job();
    this.files = files;
    List<String> words = new ArrayList<>(task.options());
    for (ShardTask.ModelFile model : task.models()) {
      words.addAll(List.of("--" + model.option(), files.fetch(model.path())));
      // A G.carpa or a G.fst takes the words beside it.
      if (model.option().endsWith("lm")) {
        files.fetch(new Path(model.path().getParent(), "words.txt"));
      }
    }
    // Each task names its own inputs and lattices; loading only asks whether there are any.
    words.addAll(task.lattices() ? List.of("--lattices", job + ".gz", "-") : List.of("-"));
    BatchCommand local = task.work().command();
    command =
        local.load(
            Dispatcher.parse(local.options(), words),
            new Console(OutputStream.nullOutputStream(), messages, false));
  }

  static synchronized LoadedModels of(ShardTask task) {
    if (current != null && !current.job.equals(task.job())) {
      current.files.close();
      current = null;
    }
    if (current == null) {
      LocalFiles files = new LocalFiles(task.storage());
      try {
        current = new LoadedModels(task, files);
      } catch (QuerentException e) {
        throw new QuerentException("loading", files.restoreNames(String.valueOf(e.getMessage())));
      } finally {
        if (current == null) {
          files.close();
        }
      }
    }
    return current;
  }

  BatchCommand.Loaded command() {
    return command;
  }

  /** What the models have said since the last call, for any task. */
  String takeMessages() {
    synchronized (messages) {
      String text = messages.toString(UTF_8);
      messages.reset();
      return files.restoreNames(text);
    }
  }
}
