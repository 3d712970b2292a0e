package org.querent.cli.internal.bench;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.querent.cli.internal.bench.Invocation.Program;
import org.querent.io.QuerentException;

/** The programs of a peer, under the folder that an environment variable names. */
record Toolkit(String variable, Path root, WorkFolder work) {
  static Optional<Toolkit> of(String variable, WorkFolder work) {
    String root = System.getenv().getOrDefault(variable, "");
    if (!root.isEmpty() && !Files.isDirectory(Path.of(root))) {
      throw new QuerentException(variable, root + " is no folder");
    }
    return root.isEmpty()
        ? Optional.empty()
        : Optional.of(new Toolkit(variable, Path.of(root).toAbsolutePath(), work));
  }

  /** The program in {@code folder} of the source tree, or in bin, or on the PATH. */
  Program find(String folder, String name) {
    Stream<Path> searched =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath());
    Path file =
        Stream.concat(Stream.of(root.resolve(folder), root.resolve("bin")), searched)
            .map(place -> place.resolve(name))
            .filter(candidate -> Files.isRegularFile(candidate) && Files.isExecutable(candidate))
            .findFirst()
            .orElseThrow(
                () ->
                    new QuerentException(
                        variable,
                        name
                            + " is neither in "
                            + root.resolve(folder)
                            + " nor on the PATH; build it"));
    return new Program(name, List.of(file.toString()), work.fingerprint(file));
  }
}
