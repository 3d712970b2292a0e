package org.querent.cli.internal.job;

import static org.querent.io.internal.AtomicOutput.isSpecial;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.output.Format;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Journal;
import org.querent.io.internal.kaldi.Specifier;

/** The file of {@code --output}. It appears when the job ends; until then there is a journal. */
final class OutputFile {
  private static final int SNIFFED = 512;

  private OutputFile() {}

  /** The checked value of {@code --output}, or null for standard output. */
  static @Nullable Path target(Arguments arguments) {
    Path target = arguments.path("output").filter(path -> !Inputs.isStandard(path)).orElse(null);
    if (arguments.has("resume") && (target == null || isSpecial(target))) {
      throw new UsageException("--resume needs --output with an ordinary file");
    }
    if (target == null || isSpecial(target)) {
      return target;
    }
    if (Files.isDirectory(target)) {
      throw new UsageException("--output takes a file, and " + target + " is a folder");
    }
    Path folder = target.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      throw new QuerentException(target, "there is no folder " + folder);
    }
    // In "--output *.wav" the first input takes the place of the forgotten name.
    if (isNamedTwice(target, arguments) || (Files.exists(target) && isBinary(target))) {
      throw new UsageException(
          "the results would replace " + target + ", which holds other data; name another output");
    }
    return target;
  }

  static void write(Path target, Arguments arguments, Console console, Consumer<Job> body) {
    // The cues of subtitles are numbered through, so one recording's cannot be kept by themselves.
    if (isSpecial(target) || Format.of(arguments).isSubtitles()) {
      AtomicOutput.stream(
          target, out -> print(target, out, console, () -> body.accept(new Job(console))));
      return;
    }
    Path path = target.resolveSibling(target.getFileName() + ".resume");
    try (Journal journal = Journal.open(path)) {
      var finished = new FinishedInputs(journal, path, arguments, console);
      boolean complete = false;
      try {
        Job job = new Job(console, finished);
        AtomicOutput.stream(
            target, out -> print(target, finished.watch(out), console, () -> body.accept(job)));
        complete = console.failures() == 0;
      } finally {
        if (complete || finished.isEmpty()) {
          journal.delete();
        }
      }
      if (!complete && !finished.isEmpty()) {
        console.note("querent: with --resume, the same call tries only the inputs that failed");
      }
    }
  }

  private static void print(Path target, OutputStream out, Console console, Runnable body) {
    long lines = console.divert(out, target.toString(), body);
    if (lines == 0 && console.failures() > 0) {
      throw new QuerentException(target, "not written, as no input was sound");
    }
  }

  private static boolean isNamedTwice(Path target, Arguments arguments) {
    List<String> words = new ArrayList<>(arguments.operands(0, Integer.MAX_VALUE));
    arguments.given().stream()
        .filter(option -> !option.equals("output") && arguments.namesFiles(option))
        .forEach(option -> words.addAll(arguments.all(option)));
    return words.stream()
        .map(word -> CallSettings.pathOf(Specifier.parse(word).target()))
        .anyMatch(path -> path != null && isSame(path, target));
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one.toAbsolutePath().normalize(), other.toAbsolutePath().normalize());
    } catch (IOException absent) {
      return false;
    }
  }

  private static boolean isBinary(Path file) {
    try (InputStream in = Inputs.open(file)) {
      for (byte b : in.readNBytes(SNIFFED)) {
        if (b == 0) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }
}
