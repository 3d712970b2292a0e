package org.querent.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.bench.Invocation.Program;
import org.querent.io.QuerentException;

@EnabledOnOs(OS.LINUX)
class MeterTest {
  private static final double MEGABYTE = 1 << 20;

  @TempDir Path folder;

  /** Holds so many megabytes of heap and a mapped file, and prints its own CPU time. */
  public static final class Hog {
    private Hog() {}

    public static void main(String[] args) throws IOException, InterruptedException {
      byte[] heap = new byte[Integer.parseInt(args[0]) << 20];
      Arrays.fill(heap, (byte) 1);
      try (FileChannel file = FileChannel.open(Path.of(args[1]))) {
        var pages = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()).load();
        Thread.sleep(300);
        System.out.println(heap[heap.length - 1] + pages.get(0));
      }
      System.out.println(
          ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis());
    }
  }

  @Test
  void tellsHeapFromMappedPagesAndCountsOnlyItsOwnRun() throws IOException {
    Usage small = hog(1, 1);
    Usage large = hog(101, 51);
    assertThat((large.anonymous() - small.anonymous()) / MEGABYTE)
        .isCloseTo(100, withinPercentage(10));
    assertThat((large.fileBacked() - small.fileBacked()) / MEGABYTE)
        .isCloseTo(50, withinPercentage(10));
    assertThat((large.peak() - small.peak()) / MEGABYTE).isCloseTo(150, withinPercentage(10));
    double own = Long.parseLong(Files.readAllLines(folder.resolve(Meter.OUTPUT)).get(1)) / 1e3;
    assertThat(large.cpu()).isCloseTo(own, within(0.05 + own / 4));
    assertThat(large.wall()).isGreaterThan(0.3);
  }

  @Test
  void stepsAddTheirTimesButNotTheirMemory() {
    assertThat(new Usage(1, 2, 30, 10, 20).then(new Usage(3, 4, 25, 24, 1)))
        .isEqualTo(new Usage(4, 6, 30, 24, 20));
  }

  @Test
  void failureQuotesTheErrorLineAndNotTheTraceAfterIt() {
    Invocation failing =
        new Program("peer", List.of("sh", "-c"), "")
            .with("echo ERROR threads=$OPENBLAS_NUM_THREADS >&2; echo trace >&2; exit 3");
    assertThatThrownBy(() -> new Meter(folder).run(failing, folder))
        .isInstanceOf(QuerentException.class)
        .hasMessage("peer: exit status 3: ERROR threads=1");
  }

  private Usage hog(int heap, int mapped) throws IOException {
    Path file = Files.write(folder.resolve("mapped"), new byte[mapped << 20]);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Invocation hog =
        new Program("hog", List.of(java, "-XX:+UseSerialGC"), "")
            .with("-cp", System.getProperty("java.class.path"), Hog.class.getName(), heap, file);
    return new Meter(folder).run(hog, folder);
  }
}
