package org.querent.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Seeded fuzzing: a parser may accept a damaged file or name the fault, and nothing else. */
public final class Damage {
  private static final byte[] TELLING = {0, 1, -1, 127, -128, ' ', '\n', '-', '9', '[', ']'};
  private static final int HEADER = 200;

  private Damage() {}

  /** Runs {@code reader} on damaged forms of a file, restores it, and counts the refusals. */
  public static int refusals(Path file, int rounds, Runnable reader) throws IOException {
    byte[] sound = Files.readAllBytes(file);
    int refused = 0;
    for (int seed = 0; seed < rounds; seed++) {
      Files.write(file, damage(sound, new Random(seed * 7919L)));
      try {
        reader.run();
      } catch (QuerentException expected) {
        refused++;
      } catch (RuntimeException | OutOfMemoryError e) {
        throw new AssertionError(file.getFileName() + " with seed " + seed, e);
      }
    }
    Files.write(file, sound);
    return refused;
  }

  private static byte[] damage(byte[] sound, Random random) {
    if (random.nextInt(5) == 0) {
      return Arrays.copyOf(sound, random.nextInt(sound.length));
    }
    byte[] bytes = sound.clone();
    int reach = random.nextBoolean() ? Math.min(HEADER, bytes.length) : bytes.length;
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      bytes[random.nextInt(reach)] =
          random.nextBoolean() ? TELLING[random.nextInt(TELLING.length)] : (byte) random.nextInt();
    }
    return bytes;
  }
}
