package org.querent.io.internal.kaldi;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;

/**
 * NumPy's .npz files: ZIP archives of .npy files, compressed or not. Arrays that cannot be scores,
 * such as lengths and token lists, are passed over.
 */
public final class Npz {
  private static final String SUFFIX = ".npy";

  /** Deflate's best ratio, which bounds the size that an entry may claim. */
  private static final int MAX_RATIO = 1032;

  private final String name;
  private final ZipFile zip;
  private final List<String> keys = new ArrayList<>();

  /** Lists the arrays of the file that {@code in} is at the start of. Closing that closes this. */
  public Npz(KaldiInput in) {
    name = in.name();
    if (in.position() > 0) {
      throw in.error("an .npz file cannot lie inside an archive");
    }
    try {
      zip = new ZipFile(Spool.of(in, new byte[0]).toFile());
      in.closeWith(zip);
      for (String entry : zip.stream().map(ZipEntry::getName).toList()) {
        if (entry.endsWith(SUFFIX) && mayBeMatrix(entry)) {
          keys.add(entry.substring(0, entry.length() - SUFFIX.length()));
        }
      }
    } catch (ZipException | IllegalArgumentException e) {
      throw new QuerentException(name, "the .npz file is damaged or cut short: " + e.getMessage());
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
    if (keys.isEmpty()) {
      throw new QuerentException(
          name, "this ZIP file holds no matrix of floats; save one with numpy.save or numpy.savez");
    }
  }

  /** Whether a ZIP file is next in {@code in}. It reads nothing. */
  public static boolean isNext(KaldiInput in) {
    byte[] head = in.peek(4);
    return Inputs.startsWith(head, "PK\3\4") || Inputs.startsWith(head, "PK\5\6");
  }

  /** The names of the matrices, in the order of the file. There is at least one. */
  public List<String> keys() {
    return List.copyOf(keys);
  }

  /** The only matrix. */
  Matrix single() {
    if (keys.size() > 1) {
      throw new QuerentException(name, "expected one matrix, found " + keys.size());
    }
    return read(keys.get(0));
  }

  /** Reads a matrix into memory. If this throws, the others are still good. */
  public Matrix read(String key) {
    String source = name + ": " + key;
    ZipEntry entry = zip.getEntry(key + SUFFIX);
    CRC32 crc = new CRC32();
    try (KaldiInput in = open(entry, source, crc)) {
      Matrix matrix = Npy.read(in);
      if (in.peek() >= 0 || crc.getValue() != entry.getCrc()) {
        throw new QuerentException(source, "the array is damaged: its checksum is wrong");
      }
      return matrix;
    }
  }

  private boolean mayBeMatrix(String entry) {
    try (KaldiInput in = open(zip.getEntry(entry), name, new CRC32())) {
      return Npy.holdsFloatRows(in);
    } catch (QuerentException reportedInItsTurn) {
      return true;
    }
  }

  private KaldiInput open(ZipEntry entry, String source, CRC32 crc) {
    if (entry.getSize() / MAX_RATIO > entry.getCompressedSize()) {
      throw new QuerentException(source, "the array is damaged: it claims an impossible size");
    }
    try {
      InputStream bytes = new CheckedInputStream(zip.getInputStream(entry), crc);
      return new KaldiInput(bytes, source, null, entry.getSize());
    } catch (IOException e) {
      throw IoErrors.of(source, e);
    }
  }
}
