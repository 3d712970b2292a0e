package org.querent.system.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class PagesTest {
  @TempDir Path folder;

  @Test
  void aMappedFileCountsAsFileBacked() throws IOException {
    MappedByteBuffer pages = map(32 << 20);
    ResidentMemory before = resident();
    pages.load();
    ResidentMemory after = resident();
    assertThat(after.fileBacked() - before.fileBacked()).isBetween(30L << 20, 40L << 20);
    assertThat(after.peak()).isGreaterThan(before.total());
    Reference.reachabilityFence(pages);
  }

  @Test
  void lockedPagesShowAsSuch() throws IOException {
    MappedByteBuffer pages = map(64 << 10);
    long before = resident().locked();
    Pages.lock(pages);
    assertThat(resident().locked() - before).isEqualTo(64 << 10);
    Reference.reachabilityFence(pages);
  }

  @Test
  void adviceReachesTheKernel() throws IOException {
    MappedByteBuffer pages = map(64 << 10);
    Pages.adviseRandom(pages);
    String mappings = Files.readString(Path.of("/proc/self/smaps"));
    String ours = mappings.substring(mappings.indexOf(folder.getFileName() + "/pages"));
    assertThat(ours.lines().filter(line -> line.startsWith("VmFlags:")).findFirst().orElseThrow())
        .contains(" rr");
    assertThatIOException().isThrownBy(() -> Pages.adviseRandom(pages.slice(1, 100)));
  }

  private MappedByteBuffer map(int size) throws IOException {
    try (FileChannel in = FileChannel.open(Files.write(folder.resolve("pages"), new byte[size]))) {
      return in.map(FileChannel.MapMode.READ_ONLY, 0, size);
    }
  }

  private static ResidentMemory resident() {
    return ResidentMemory.of(ProcessHandle.current().pid()).orElseThrow();
  }
}
