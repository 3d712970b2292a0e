package org.querent.io;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;

/** What tests need from outside the project. A test skips without it, and fails in CI. */
public final class TestData {
  private TestData() {}

  /** The top of the checkout. */
  public static Path root() {
    return Path.of(System.getProperty("querent.root", "..")).toAbsolutePath().normalize();
  }

  /** A file or folder of the data set in {@code ../shared}. */
  public static Path shared(String name) {
    Path path = root().resolveSibling("shared").resolve(name);
    require(Files.exists(path), "../shared/" + name + " is absent");
    return path;
  }

  /** A peer's program on the PATH. */
  public static Path program(String name) {
    for (String folder : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator)) {
      if (Files.isExecutable(Path.of(folder, name))) {
        return Path.of(folder, name);
      }
    }
    require(false, name + " is not installed");
    throw new AssertionError();
  }

  /** Skips the test with {@code reason} unless {@code present}; in CI it fails instead. */
  public static void require(boolean present, String reason) {
    if (!present) {
      if (System.getenv("CI") != null) {
        fail(reason);
      }
      abort(reason);
    }
  }
}
