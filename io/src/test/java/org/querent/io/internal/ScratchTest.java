package org.querent.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.TestData;

class ScratchTest {
  @TempDir Path folder;

  @Test
  void aWriteSweepsWhatDeadProcessesOfThisMachineLeft() throws IOException, InterruptedException {
    Process ended = new ProcessBuilder(TestData.program("true").toString()).start();
    ended.waitFor();
    Path dead = Files.createDirectory(litter(Owner.of(ended.pid())));
    Files.writeString(dead.resolve("run"), "");
    Path alive = Files.createFile(litter(Owner.current()));
    Path foreign = Files.createFile(litter("0-" + ended.pid()));
    Path target = folder.resolve("other");
    AtomicOutput.stream(target, out -> out.write(1));
    assertThat(AtomicOutput.list(folder)).containsExactlyInAnyOrder(alive, foreign, target);
  }

  @Test
  void theLongestNameOfAFileCanBeWritten() {
    Path target = folder.resolve("n".repeat(255));
    AtomicOutput.stream(target, out -> out.write(1));
    assertThat(target).hasSize(1);
  }

  private Path litter(String owner) {
    return folder.resolve(".model.qlm." + owner + ".1f.partial");
  }
}
