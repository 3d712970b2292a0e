package org.querent.io;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.function.Executable;
import org.querent.io.internal.Container;

/**
 * Seeded mutation fuzzing: given a damaged file, a parser returns or throws a {@link
 * QuerentException}. Any other exception, a full heap or over 5 seconds for one input fails the
 * test.
 *
 * <p>{@code mvn test -Pfuzz} gives each parser 10,000 inputs and a heap of 256 MB. The properties
 * {@code querent.fuzz} and {@code querent.fuzz.seed} choose another number of inputs and another
 * first seed.
 */
public final class Fuzz {
  private static final int SECONDS = 5;
  private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();
  private static final long FIRST_SEED = Long.getLong("querent.fuzz.seed", 0);

  private final Path file;
  private int quick = 200;
  private UnaryOperator<byte[]> repair = bytes -> bytes;

  private Fuzz(Path file) {
    this.file = file;
  }

  /** Damages {@code file} in place, and restores it in the end. It should be small. */
  public static Fuzz of(Path file) {
    return new Fuzz(file);
  }

  /** The number of inputs in an ordinary run of the tests, where 200 take too long. */
  public Fuzz quick(int inputs) {
    quick = inputs;
    return this;
  }

  /** Mends each damaged form before it is read, so that it gets past a format's checksum. */
  public Fuzz repair(UnaryOperator<byte[]> mend) {
    repair = mend;
    return this;
  }

  /** Gives each damaged form the size and the checksum that a {@link Container} asks for. */
  public Fuzz sealed() {
    return repair(Fuzz::seal);
  }

  /**
   * Runs {@code parser} on the sound file, which it must accept, and then on the damaged forms.
   * Each distinct fault is reported once, with its input kept in {@code target/fuzz}.
   *
   * @return how many inputs were refused
   */
  public int run(Executable parser) throws IOException {
    byte[] sound = Files.readAllBytes(file);
    int inputs = Integer.getInteger("querent.fuzz", quick);
    Map<String, AssertionError> faults = new LinkedHashMap<>();
    ExecutorService worker = Executors.newSingleThreadExecutor(Fuzz::daemon);
    int refused = 0;
    try {
      Throwable outcome = attempt(worker, parser, 10 * SECONDS);
      if (outcome != null) {
        throw new AssertionError("the sound " + file.getFileName() + " fails", outcome);
      }
      for (int i = 0; i < inputs && !(outcome instanceof TimeoutException); i++) {
        long seed = FIRST_SEED + i;
        // Random's first numbers hardly differ between neighbouring seeds.
        Random random = new Random(new SplittableRandom(seed).nextLong());
        byte[] damaged = repair.apply(Mutations.apply(sound, random));
        replace(damaged);
        outcome = attempt(worker, parser, SECONDS);
        if (outcome instanceof QuerentException) {
          refused++;
        } else if (outcome != null && !faults.containsKey(place(outcome))) {
          faults.put(place(outcome), keep(damaged, seed, outcome));
        }
      }
    } finally {
      worker.shutdownNow();
      replace(sound);
    }
    if (!faults.isEmpty()) {
      String list = String.join("\n", faults.values().stream().map(Error::getMessage).toList());
      AssertionError failure = new AssertionError(list);
      faults.values().forEach(failure::addSuppressed);
      throw failure;
    }
    if (Integer.getInteger("querent.fuzz") != null) {
      System.out.printf("fuzz: %s: %d inputs, %d refused%n", file.getFileName(), inputs, refused);
    }
    return refused;
  }

  /** What the parser threw, or null. Its processor time counts, so a busy machine fails nothing. */
  private static Throwable attempt(ExecutorService worker, Executable parser, int seconds) {
    AtomicLong thread = new AtomicLong();
    AtomicLong start = new AtomicLong();
    Future<Throwable> outcome =
        worker.submit(
            () -> {
              start.set(CLOCK.getCurrentThreadCpuTime());
              thread.set(Thread.currentThread().getId());
              try {
                parser.execute();
                return null;
              } catch (Throwable thrown) {
                return thrown;
              }
            });
    for (int waits = 1; ; waits++) {
      try {
        return outcome.get(250, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        long used = thread.get() == 0 ? 0 : CLOCK.getThreadCpuTime(thread.get()) - start.get();
        // A parser that is blocked uses no time, and gets a minute more.
        if (used > seconds * 1e9 || waits / 4 > seconds + 60) {
          return e;
        }
      } catch (ExecutionException | InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** A new file each time, because the parser may still have the last one mapped. */
  private void replace(byte[] bytes) throws IOException {
    Files.deleteIfExists(file);
    Files.write(file, bytes);
  }

  private AssertionError keep(byte[] damaged, long seed, Throwable thrown) throws IOException {
    Path folder = Files.createDirectories(Path.of("target", "fuzz").toAbsolutePath());
    Path kept = Files.write(folder.resolve(seed + "-" + file.getFileName()), damaged);
    String what =
        thrown instanceof TimeoutException ? "no end in " + SECONDS + " s" : place(thrown);
    return new AssertionError(kept + ": " + what, thrown);
  }

  private static String place(Throwable thrown) {
    return thrown.getClass().getSimpleName()
        + Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("org.querent."))
            .findFirst()
            .map(frame -> " in " + frame)
            .orElse("");
  }

  private static byte[] seal(byte[] bytes) {
    int end = bytes.length - Container.TRAILER;
    if (end >= Container.BODY) {
      CRC32C crc = new CRC32C();
      crc.update(bytes, Container.BODY, end - Container.BODY);
      ByteBuffer.wrap(bytes)
          .order(ByteOrder.LITTLE_ENDIAN)
          .putLong(16, bytes.length)
          .putLong(end, crc.getValue());
    }
    return bytes;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "fuzz");
    thread.setDaemon(true);
    return thread;
  }
}
