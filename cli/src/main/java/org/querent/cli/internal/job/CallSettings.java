package org.querent.cli.internal.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Version;

/**
 * What decides a call's results, as lines of an option, a tab and its state. A file stands for its
 * size and time: reading a model of 100 GB to name it would cost more than most jobs.
 */
final class CallSettings {
  private static final Set<String> WITHOUT_EFFECT = Set.of("output", "resume", "threads");

  /** A model's folder also gets logs and results, which must not count. */
  private static final Pattern MODEL_FILE =
      Pattern.compile(
          "final\\.mdl|HCLG\\.fst.*|(words|settings|tokens)\\.txt|vocab\\.json|means|.*\\.onnx");

  private CallSettings() {}

  static String of(Arguments arguments) {
    List<String> lines = new ArrayList<>(List.of("the version of Querent\t" + Version.number()));
    for (String option : arguments.given()) {
      if (!WITHOUT_EFFECT.contains(option)) {
        boolean read = arguments.namesFiles(option) && !option.equals("lattices");
        List<String> values =
            arguments.all(option).stream().map(v -> read ? v + modelStamp(v) : v).toList();
        lines.add("--" + option + "\t" + values);
      }
    }
    return String.join("\n", lines);
  }

  /** Names something in which two calls differ. */
  static Optional<String> difference(String one, String other) {
    return Stream.concat(one.lines(), other.lines())
        .filter(
            line -> one.lines().noneMatch(line::equals) || other.lines().noneMatch(line::equals))
        .map(line -> line.split("\t", 2)[0])
        .findFirst();
  }

  /** The size and time of the regular file with this name, or nothing. */
  static String stamp(String name) {
    Path path = pathOf(name);
    return path == null || !Files.isRegularFile(path)
        ? ""
        : " " + path.toFile().length() + " " + path.toFile().lastModified();
  }

  static @Nullable Path pathOf(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException notAFile) {
      return null;
    }
  }

  private static String modelStamp(String name) {
    Path path = pathOf(name);
    if (path == null || !Files.isDirectory(path)) {
      return stamp(name);
    }
    try (Stream<Path> files = Files.walk(path, 2, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> MODEL_FILE.matcher(String.valueOf(file.getFileName())).matches())
          .sorted()
          .map(file -> stamp(file.toString()))
          .toList()
          .toString();
    } catch (IOException | UncheckedIOException reportedWhenTheModelIsOpened) {
      return "";
    }
  }
}
