package org.querent.lm.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.lm.LanguageModels;
import org.querent.lm.LoadMode;
import org.querent.lm.LoadOptions;

/** Which classes load depends on the whole process, so each case has a JVM of its own. */
class ResidencyTest {
  /** Opens a model in the given mode, and prints warnings and the order. */
  public static void main(String[] args) {
    Progress warnings =
        new Progress() {
          @Override
          public void warn(String message) {
            System.out.println(message);
          }
        };
    LoadOptions options = LoadOptions.DEFAULT.withMode(LoadMode.valueOf(args[1]));
    System.out.println("order " + LanguageModels.open(Path.of(args[0]), options, warnings).order());
  }

  @Test
  void onlyLockingLoadsJna() throws IOException {
    assertThat(run(LoadMode.LAZY, entry -> true)).contains("order 5").doesNotContain("sun.jna");
    assertThat(run(LoadMode.LOCK, entry -> true)).contains("order 5", "sun.jna");
  }

  @Test
  void worksWithoutTheNativeModule() throws IOException {
    assertThat(run(LoadMode.LOCK, entry -> !entry.matches(".*(jna-|native/target|-native-).*")))
        .contains("could not be locked", "order 5");
  }

  private static String run(LoadMode mode, Predicate<String> onClassPath) throws IOException {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(onClassPath)
            .collect(Collectors.joining(File.pathSeparator));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-verbose:class",
                "-cp",
                classPath,
                ResidencyTest.class.getName(),
                TestData.shared("kenlm/trie-quant.bin").toString(),
                mode.name())
            .redirectErrorStream(true)
            .start();
    return new String(process.getInputStream().readAllBytes());
  }
}
