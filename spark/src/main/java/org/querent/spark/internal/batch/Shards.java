package org.querent.spark.internal.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.querent.cli.internal.Arguments;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Specifier;
import org.querent.spark.internal.Storage;

/** Finds the inputs of a call, and deals them out to tasks in their order. */
final class Shards {
  private static final Pattern ARCHIVE = Pattern.compile("lat\\..*|.*\\.ark(\\.\\w+)?");

  private final Work work;
  private final Arguments arguments;
  private final Storage storage;

  /** Each gives its inputs for a size of piece, which is known only when all are counted. */
  private final List<IntFunction<List<Input>>> sources = new ArrayList<>();

  private long size;
  private long archives;

  Shards(Work work, Arguments arguments, Storage storage) {
    this.work = work;
    this.arguments = arguments;
    this.storage = storage;
    for (String operand : arguments.operands(1, Integer.MAX_VALUE)) {
      Specifier specifier = Specifier.parse(operand);
      for (FileStatus found : storage.match(specifier.target())) {
        if (found.isDirectory()) {
          addFolder(found);
        } else {
          addFile(found.getPath(), specifier);
        }
      }
    }
  }

  /** The utterances of all scripts, and one for each other file. */
  long size() {
    return size;
  }

  /** How many files are named like archives, each of which is enough for a task. */
  long archives() {
    return archives;
  }

  /** At most {@code tasks} runs of inputs, of about equal size. */
  List<List<Input>> deal(int tasks) {
    int piece = (int) Math.max(1, size / tasks);
    List<List<Input>> shards = new ArrayList<>();
    long dealt = 0;
    long task = -1;
    for (IntFunction<List<Input>> source : sources) {
      for (Input input : source.apply(piece)) {
        if (dealt * tasks / size > task) {
          task = dealt * tasks / size;
          shards.add(new ArrayList<>());
        }
        shards.get(shards.size() - 1).add(input);
        dealt += input.size();
      }
    }
    return shards;
  }

  private void addFolder(FileStatus folder) {
    Optional<Path> script =
        work.script(arguments)
            .map(name -> new Path(folder.getPath(), name))
            .filter(storage::exists);
    if (script.isPresent()) {
      addFile(script.get(), Specifier.parse(""));
      return;
    }
    List<Path> files =
        (work == Work.DECODE ? storage.files(folder) : storage.list(folder.getPath()))
            .stream()
                .map(FileStatus::getPath)
                .filter(file -> work.reads(file.getName(), arguments))
                .toList();
    if (files.isEmpty()) {
      throw new QuerentException(
          Storage.name(folder.getPath()), "the folder holds no file that this command reads");
    }
    files.forEach(file -> addFile(file, Specifier.parse("")));
  }

  private void addFile(Path file, Specifier specifier) {
    if (specifier.has("scp")
        || (specifier.options().isEmpty() && file.getName().endsWith(".scp"))) {
      var cutter = new ScriptPiece.Cutter(file, work.script(arguments).isPresent(), storage);
      sources.add(cutter::cut);
      size += cutter.utterances();
    } else {
      sources.add(piece -> List.of(new Input.WholeFile(specifier.has("ark") ? "ark:" : "", file)));
      size++;
      archives += ARCHIVE.matcher(file.getName()).matches() ? 1 : 0;
    }
  }
}
