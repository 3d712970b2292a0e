package org.querent.lm.internal.build;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/** Bit fields, lowest bit first, kept in memory up to a limit and in a temporary file beyond it. */
final class BitBuffer {
  /**
   * Linux caches a file in pieces as large as the writes that made it, and maps a whole piece when
   * a query touches it. Small writes thus keep the resident memory of a new model low.
   */
  static final int WRITE_BYTES = 1 << 16;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final Path overflow;
  private final int limit;
  private byte[] bytes = new byte[1 << 10];
  private int used;
  private long spilled;
  private long partial;
  private int partialBits;

  BitBuffer(Path overflow, int limit) {
    this.overflow = overflow;
    this.limit = limit;
  }

  /** The number of whole bytes so far. */
  long position() {
    return spilled + used;
  }

  /** Appends a value that fits {@code width} bits, 56 at most. */
  void put(long value, int width) {
    if (used + Long.BYTES > bytes.length) {
      makeRoom();
    }
    partial |= value << partialBits;
    partialBits += width;
    LONGS.set(bytes, used, partial);
    used += partialBits >>> 3;
    partial >>>= partialBits & ~7;
    partialBits &= 7;
  }

  void padToByte() {
    put(0, -partialBits & 7);
  }

  /** Copies all whole bytes, and removes the temporary file. */
  void moveTo(OutputStream out) throws IOException {
    if (spilled > 0) {
      Files.copy(overflow, out);
      Files.delete(overflow);
    }
    for (int at = 0; at < used; at += WRITE_BYTES) {
      out.write(bytes, at, Math.min(WRITE_BYTES, used - at));
    }
  }

  private void makeRoom() {
    if (bytes.length < limit) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
      return;
    }
    try (OutputStream out =
        Files.newOutputStream(overflow, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      out.write(bytes, 0, used);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    spilled += used;
    used = 0;
  }
}
