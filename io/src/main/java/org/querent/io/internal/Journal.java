package org.querent.io.internal;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;

/**
 * The finished parts of a long job, each under a key, in a file that only grows. Numbers are
 * big-endian.
 *
 * <pre>
 * 8 ASCII bytes  QRNTJRNL
 * int32          the version of this layout
 * records:       int32 bytes of key, int32 bytes of value, the key in UTF-8, the value,
 *                int32 the CRC-32C of these four
 * </pre>
 *
 * A kill or a power cut can tear the last record. Reading stops at the first that is not sound, and
 * the job does the rest again. One thread at a time may use a journal.
 */
public final class Journal implements AutoCloseable {
  private static final String MAGIC = "QRNTJRNL";
  private static final int VERSION = 1;
  private static final int HEADER = 12;
  private static final int FRAME = 3 * Integer.BYTES;
  private static final int MAX_KEY = 1 << 16;

  private record Place(long offset, int length) {}

  private final Path path;
  private final FileChannel file;
  private final Map<String, Place> found = new HashMap<>();
  private long end;

  private Journal(Path path, FileChannel file) {
    this.path = path;
    this.file = file;
  }

  /** Opens or creates a journal, and locks it until it is closed. */
  public static Journal open(Path path) {
    try {
      FileChannel file =
          FileChannel.open(
              path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
      try {
        Journal journal = new Journal(path, file);
        journal.lock();
        journal.scan();
        return journal;
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }

  /** How many records earlier runs left. */
  public int earlierRecords() {
    return found.size();
  }

  /** Whether an earlier run left a value under {@code key}. */
  public boolean has(String key) {
    return found.containsKey(key);
  }

  /** The value that an earlier run left, or null. */
  public byte @Nullable [] get(String key) {
    Place place = found.get(key);
    if (place == null) {
      return null;
    }
    ByteBuffer value = ByteBuffer.allocate(place.length());
    try {
      while (value.hasRemaining()) {
        if (file.read(value, place.offset() + value.position()) < 0) {
          throw new IOException("the file shrank while it was read");
        }
      }
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
    return value.array();
  }

  /** Adds a record, which outlives the process once this returns. */
  public void add(String key, byte[] value) {
    byte[] name = key.getBytes(StandardCharsets.UTF_8);
    ByteBuffer record = ByteBuffer.allocate(FRAME + name.length + value.length);
    record.putInt(name.length).putInt(value.length).put(name).put(value);
    CRC32C crc = new CRC32C();
    crc.update(record.array(), 0, record.position());
    append(record.putInt((int) crc.getValue()));
  }

  /** Drops all records. */
  public void clear() {
    found.clear();
    end = 0;
    try {
      file.truncate(0);
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }

  /** Removes the file; the journal must still be closed. */
  public void delete() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }

  private void append(ByteBuffer record) {
    try {
      if (end == 0) {
        byte[] magic = MAGIC.getBytes(StandardCharsets.US_ASCII);
        write(ByteBuffer.allocate(HEADER).put(magic).putInt(VERSION));
      }
      write(record);
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }

  private void write(ByteBuffer bytes) throws IOException {
    bytes.flip();
    while (bytes.hasRemaining()) {
      end += file.write(bytes, end);
    }
  }

  private void lock() {
    try {
      if (file.tryLock() != null) {
        return;
      }
    } catch (OverlappingFileLockException heldByThisProcess) {
      // As if another held it.
    } catch (IOException noLocksOnThisFileSystem) {
      return;
    }
    throw new QuerentException(path, "another run is writing this output");
  }

  private void scan() throws IOException {
    var in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(file), 1 << 16));
    byte[] head = in.readNBytes(HEADER);
    // A power cut can leave zeros in place of all that was written.
    boolean blank = Arrays.equals(head, new byte[head.length]);
    if (!blank && !Inputs.startsWith(head, MAGIC.substring(0, Math.min(8, head.length)))) {
      throw new QuerentException(path, "this is not a journal of Querent's; move it away");
    }
    if (!blank && head.length == HEADER) {
      int version = ByteBuffer.wrap(head).getInt(MAGIC.length());
      if (version != VERSION) {
        throw new QuerentException(
            path, "a journal of version " + version + "; use a newer Querent, or remove it");
      }
      end = HEADER;
      long size = file.size();
      byte[] buffer = new byte[1 << 16];
      boolean sound = true;
      while (sound && size - end >= FRAME) {
        sound = scanRecord(in, size - end - FRAME, buffer);
      }
    }
    file.truncate(end);
  }

  private boolean scanRecord(DataInputStream in, long room, byte[] buffer) throws IOException {
    ByteBuffer sizes = ByteBuffer.wrap(in.readNBytes(2 * Integer.BYTES));
    int keyLength = sizes.getInt();
    int length = sizes.getInt();
    if (keyLength < 0 || keyLength > MAX_KEY || length < 0 || length > room - keyLength) {
      return false;
    }
    byte[] key = in.readNBytes(keyLength);
    CRC32C crc = new CRC32C();
    crc.update(sizes.array());
    crc.update(key);
    for (int left = length; left > 0; left -= buffer.length) {
      in.readFully(buffer, 0, Math.min(left, buffer.length));
      crc.update(buffer, 0, Math.min(left, buffer.length));
    }
    if (in.readInt() != (int) crc.getValue()) {
      return false;
    }
    long offset = end + sizes.capacity() + keyLength;
    found.put(new String(key, StandardCharsets.UTF_8), new Place(offset, length));
    end = offset + length + Integer.BYTES;
    return true;
  }
}
