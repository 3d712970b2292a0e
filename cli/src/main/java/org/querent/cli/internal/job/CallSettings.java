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
import org.querent.io.internal.Inputs;

/**
 * What decides a call's results, as lines of an option, a tab and its state. A file stands for its
 * size and time: reading a model of 100 GB to name it would cost more than most jobs.
 */
final class CallSettings {
  private static final Set<String> WITHOUT_EFFECT = Set.of("output", "resume", "threads");

  private static final Pattern KALDI_FILE =
      Pattern.compile(
          "final\\.(mdl|alimdl|mat)(\\.(gz|bz2|xz))?|(cmvn|delta|splice)_opts"
              + "|frame_subsampling_factor|(mfcc|fbank)\\.conf");

  /** A model's folder also gets logs and results, which must not count. */
  private static final Pattern MODEL_FILE =
      Pattern.compile(
          KALDI_FILE.pattern()
              + "|HCLG\\.fst.*|(words|settings|tokens|vocab)\\.txt|.*\\.onnx|tokenizer\\.model"
              + "|(vocab|tokenizer|added_tokens|.*config)\\.json|mdef|means|variances|sendump"
              + "|mixture_weights|transition_matrices|feature_transform|feat\\.params|noisedict");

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
    return path == null ? "" : Inputs.stamp(path);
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
    String own = stamps(path, 2, MODEL_FILE);
    // Kaldi's recipes keep the acoustic model above the graph's folder, or beside it.
    return Files.exists(path.resolve("final.mdl"))
        ? own
        : own
            + stamps(path.resolve(".."), 1, KALDI_FILE)
            + stamps(path.resolve("../am"), 1, KALDI_FILE);
  }

  private static String stamps(Path folder, int depth, Pattern names) {
    try (Stream<Path> files = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> names.matcher(String.valueOf(file.getFileName())).matches())
          .sorted()
          .map(Inputs::stamp)
          .toList()
          .toString();
    } catch (IOException | UncheckedIOException reportedWhenTheModelIsOpened) {
      return "";
    }
  }
}
