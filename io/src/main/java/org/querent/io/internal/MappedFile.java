package org.querent.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.querent.io.QuerentException;

/**
 * A little-endian file of any size, mapped for reading and safe to share between threads.
 *
 * <p>A buffer holds less than 2 GiB, so the file is mapped as windows that start 1 GiB apart and
 * overlap: any value, and any slice up to 1 GiB, lies whole in one window. Every read is
 * bounds-checked, so a corrupt offset gives an {@link IndexOutOfBoundsException} and never a crash.
 * The mapping lasts until this object is collected.
 */
public final class MappedFile {
  private static final int SHIFT = 30;
  private static final int MASK = (1 << SHIFT) - 1;

  private final Path path;
  private final long size;
  private final MappedByteBuffer[] windows;

  private MappedFile(Path path, FileChannel channel) throws IOException {
    this.path = path;
    this.size = channel.size();
    this.windows = new MappedByteBuffer[(int) (size >>> SHIFT) + 1];
    for (int i = 0; i < windows.length; i++) {
      long start = (long) i << SHIFT;
      long length = Math.min(size - start, Integer.MAX_VALUE);
      windows[i] = channel.map(FileChannel.MapMode.READ_ONLY, start, length);
      windows[i].order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  public static MappedFile open(Path path) {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new QuerentException(path, "this must be an ordinary file, because it is mapped");
    }
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      return new MappedFile(path, channel);
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }

  public Path path() {
    return path;
  }

  public long size() {
    return size;
  }

  public byte getByte(long offset) {
    return windows[(int) (offset >>> SHIFT)].get((int) offset & MASK);
  }

  public int getInt(long offset) {
    return windows[(int) (offset >>> SHIFT)].getInt((int) offset & MASK);
  }

  public long getLong(long offset) {
    return windows[(int) (offset >>> SHIFT)].getLong((int) offset & MASK);
  }

  public float getFloat(long offset) {
    return windows[(int) (offset >>> SHIFT)].getFloat((int) offset & MASK);
  }

  /** A little-endian view of {@code length} bytes: 1 GiB anywhere, up to 2 GiB near the start. */
  public ByteBuffer slice(long offset, int length) {
    return windows[(int) (offset >>> SHIFT)]
        .slice((int) offset & MASK, length)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The overlapping mappings themselves, for advice to the operating system. */
  public List<MappedByteBuffer> windows() {
    return List.of(windows);
  }

  /** The mappings without their overlap, for work that should count each page once. */
  public List<MappedByteBuffer> tiles() {
    return windows().stream().map(w -> w.slice(0, Math.min(w.capacity(), 1 << SHIFT))).toList();
  }
}
