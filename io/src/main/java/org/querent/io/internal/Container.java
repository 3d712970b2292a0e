package org.querent.io.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;
import org.querent.io.QuerentException;

/**
 * The frame around each of Querent's binary files. All numbers are little-endian.
 *
 * <pre>
 * byte 0    8 ASCII bytes  the magic word, which tells the kind of file
 *      8    int32          the version of that kind's layout
 *      12   int32          0
 *      16   int64          the size of the whole file
 *      24   zeros          so that the body starts on a cache line
 *      64   the body
 * last 8    int64          the CRC-32C of the body
 * </pre>
 *
 * @param magic the magic word
 * @param version the newest version that this program knows, which is the one that it writes
 * @param kind what to call such a file in a message
 */
public record Container(String magic, int version, String kind) {
  /** Where the body starts. */
  public static final int BODY = 64;

  /** The bytes after the body. */
  public static final int TRAILER = Long.BYTES;

  private static final int VERSION_AT = 8;
  private static final int SIZE_AT = 16;
  private static final int CHUNK = 1 << 20;

  /** Whether a file that starts with {@code head} is of this kind. */
  public boolean matches(byte[] head) {
    return Inputs.startsWith(head, magic);
  }

  /** Writes a whole file atomically. */
  public void write(Path target, AtomicOutput.Body<BinaryOutput> body) {
    AtomicOutput.file(
        target,
        path -> {
          try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
            BinaryOutput binary = new BinaryOutput(out);
            binary.write(new byte[BODY]);
            body.writeTo(binary);
            binary.flush();
          }
          seal(path);
        });
  }

  /** Finishes a file whose body is in place: fills in the header and appends the checksum. */
  public void seal(Path path) throws IOException {
    try (FileChannel file =
        FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      long end = file.size();
      put(file, littleEndian(TRAILER).putLong(checksum(file, end)), end);
      ByteBuffer header = littleEndian(BODY).put(magic.getBytes(StandardCharsets.US_ASCII));
      put(file, header.putInt(version).putInt(0).putLong(end + TRAILER), 0);
    }
  }

  /** Maps a file and checks its header, which catches a foreign, newer or cut-short file. */
  public MappedFile open(Path path) {
    MappedFile file = MappedFile.open(path);
    byte[] head = new byte[(int) Math.min(file.size(), VERSION_AT)];
    file.slice(0, head.length).get(head);
    if (!matches(head)) {
      throw new QuerentException(path, file.size() == 0 ? "the file is empty" : "not a " + kind);
    }
    if (file.size() < BODY + TRAILER) {
      throw new QuerentException(path, "byte " + file.size(), "cut short inside the header");
    }
    int found = versionOf(file);
    if (found < 1 || found > version) {
      String cause = found < 1 ? "the header is damaged" : "use a newer Querent";
      throw new QuerentException(
          path,
          "byte " + VERSION_AT,
          kind + " of version " + found + ", and this program reads " + version + "; " + cause);
    }
    long size = file.getLong(SIZE_AT);
    if (size != file.size()) {
      String cause = size > file.size() ? "the file is cut short" : "the file is too long";
      throw new QuerentException(
          path, "byte " + file.size(), cause + "; its header gives " + size + " bytes");
    }
    return file;
  }

  /** The layout version of an opened file. */
  public static int versionOf(MappedFile file) {
    return file.getInt(VERSION_AT);
  }

  /** Checks the checksum of an opened file. */
  public static void verify(MappedFile mapped) {
    long end = mapped.size() - TRAILER;
    if (checksum(mapped, end) != mapped.getLong(end)) {
      throw new QuerentException(mapped.path(), "the checksum is wrong; the file is damaged");
    }
  }

  /** Reads past the mapping where it can, so that no page becomes resident. */
  private static long checksum(MappedFile mapped, long end) {
    try (FileChannel file = FileChannel.open(mapped.path(), StandardOpenOption.READ)) {
      return checksum(file, end);
    } catch (NoSuchFileException e) {
      // What came from a pipe lives on in its mapping alone.
      CRC32C crc = new CRC32C();
      for (long at = BODY; at < end; at += CHUNK) {
        crc.update(mapped.slice(at, (int) Math.min(CHUNK, end - at)));
      }
      return crc.getValue();
    } catch (IOException e) {
      throw IoErrors.of(mapped.path(), e);
    }
  }

  private static long checksum(FileChannel file, long end) throws IOException {
    CRC32C crc = new CRC32C();
    ByteBuffer chunk = ByteBuffer.allocateDirect((int) Math.min(CHUNK, end));
    for (long at = BODY; at < end; ) {
      int count = file.read(chunk.clear().limit((int) Math.min(chunk.capacity(), end - at)), at);
      if (count < 0) {
        throw new IOException("the file shrank while it was read");
      }
      crc.update(chunk.flip());
      at += count;
    }
    return crc.getValue();
  }

  private static ByteBuffer littleEndian(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void put(FileChannel file, ByteBuffer bytes, long at) throws IOException {
    bytes.clear();
    while (bytes.hasRemaining()) {
      file.write(bytes, at + bytes.position());
    }
  }
}
