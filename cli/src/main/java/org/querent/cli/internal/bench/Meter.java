package org.querent.cli.internal.bench;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;
import org.querent.system.internal.ResidentMemory;

/** Runs a program and measures it from outside, so that every side is measured the same way. */
final class Meter {
  /** The file that gets standard output. */
  static final String OUTPUT = "stdout";

  /** The file that gets standard error. */
  static final String LOG = "stderr";

  private static final Path OWN_TIMES = Path.of("/proc/self/stat");

  /** Linux gives times in hundredths of a second, whatever its own clock. */
  private static final double TICK = 0.01;

  /** A short run is looked at more often, since each look is a larger part of its life. */
  private static final long LEAST_PAUSE_NANOS = 1_000_000;

  private static final long MOST_PAUSE_NANOS = 20_000_000;

  private final Map<String, String> environment;
  private volatile boolean stopped;

  /** Querent's processes keep their compiled models in {@code cache}. */
  Meter(Path cache) {
    environment =
        Map.of(
            "QUERENT_CACHE", cache.toString(),
            "OMP_NUM_THREADS", "1",
            "OPENBLAS_NUM_THREADS", "1",
            "MKL_NUM_THREADS", "1");
  }

  /** Runs the steps one after the other. One thread at a time may call this. */
  Usage run(List<Invocation> steps, Path folder) {
    return steps.stream().map(step -> run(step, folder)).reduce(Usage.NONE, Usage::then);
  }

  Usage run(Invocation step, Path folder) {
    List<String> command = new ArrayList<>(step.program().start());
    command.addAll(step.arguments());
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve(OUTPUT).toFile())
            .redirectError(folder.resolve(LOG).toFile())
            .redirectInput(
                step.input() == null ? Redirect.PIPE : Redirect.from(step.input().toFile()));
    builder.environment().putAll(environment);
    try {
      double cpuBefore = cpuOfChildren();
      long start = System.nanoTime();
      Process process = builder.start();
      Thread stopper =
          new Thread(
              () -> {
                stopped = true;
                process.destroy();
              });
      Runtime.getRuntime().addShutdownHook(stopper);
      try {
        process.getOutputStream().close();
        Usage usage = watch(process, start, cpuBefore);
        if (process.exitValue() != 0) {
          throw new QuerentException(
              step.program().name(),
              "exit status " + process.exitValue() + ": " + complaint(folder.resolve(LOG)));
        }
        return usage;
      } finally {
        process.destroy();
        if (!stopped) {
          Runtime.getRuntime().removeShutdownHook(stopper);
        }
      }
    } catch (IOException e) {
      throw IoErrors.of(step.program().name(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new QuerentException(step.program().name(), "interrupted");
    }
  }

  /** Whether the benchmark itself is being ended, as by Ctrl-C. */
  boolean isStopped() {
    return stopped;
  }

  /** The peak is the kernel's own high-water mark, so only growth after the last look is missed. */
  private static Usage watch(Process process, long start, double cpuBefore)
      throws IOException, InterruptedException {
    boolean exactCpu = !Double.isNaN(cpuBefore);
    double cpu = Double.NaN;
    long peak = 0;
    long anonymous = 0;
    long fileBacked = 0;
    long pause;
    do {
      ResidentMemory memory = ResidentMemory.of(process.pid()).orElse(null);
      if (memory != null) {
        peak = Math.max(peak, memory.peak());
        anonymous = Math.max(anonymous, memory.anonymous());
        fileBacked = Math.max(fileBacked, memory.fileBacked());
      }
      if (!exactCpu) {
        cpu = process.info().totalCpuDuration().map(time -> time.toNanos() / 1e9).orElse(cpu);
      }
      pause = Math.min(MOST_PAUSE_NANOS, LEAST_PAUSE_NANOS + (System.nanoTime() - start) / 200);
    } while (!process.waitFor(pause, TimeUnit.NANOSECONDS));
    double wall = (System.nanoTime() - start) / 1e9;
    cpu = exactCpu ? cpuOfChildren() - cpuBefore : cpu;
    return peak == 0
        ? new Usage(cpu, wall, Double.NaN, Double.NaN, Double.NaN)
        : new Usage(cpu, wall, (double) peak, (double) anonymous, (double) fileBacked);
  }

  /** The user and system time of all children that have ended: fields 16 and 17 in proc(5). */
  private static double cpuOfChildren() throws IOException {
    if (!Files.exists(OWN_TIMES)) {
      return Double.NaN;
    }
    String line = Files.readString(OWN_TIMES, StandardCharsets.ISO_8859_1);
    String[] fromThird = line.substring(line.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fromThird[13]) + Long.parseLong(fromThird[14])) * TICK;
  }

  /** Kaldi and OpenFst mark their error line, and print a stack trace after it. */
  private static String complaint(Path log) throws IOException {
    List<String> lines =
        new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
            .lines()
            .filter(line -> !line.isBlank())
            .toList();
    return lines.stream()
        .filter(line -> line.startsWith("ERROR") || line.startsWith("FATAL"))
        .findFirst()
        .orElse(lines.isEmpty() ? "no message" : lines.get(lines.size() - 1));
  }
}
