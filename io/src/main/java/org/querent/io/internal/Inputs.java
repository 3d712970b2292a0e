package org.querent.io.internal;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.querent.io.QuerentException;

/** Opens files, pipes and standard input ({@code -}), decompressed according to their content. */
public final class Inputs {
  private static final int BUFFER = 1 << 16;
  private static final String LFS_POINTER = "version https://git-lfs.";
  private static final String ZSTANDARD = "(\265/\375";
  private static final Pattern EXTENSION = Pattern.compile("(?<=.)\\.[^.]*(\\.(gz|bz2|xz))?$");

  private Inputs() {}

  public static boolean isStandard(Path path) {
    return path.toString().equals("-");
  }

  /** A file's name without its extension, and without that of its compression. */
  public static String stem(Path path) {
    return EXTENSION.matcher(String.valueOf(path.getFileName())).replaceFirst("");
  }

  /** What to call {@code path} in a message. */
  public static String name(Path path) {
    return isStandard(path) ? "standard input" : path.toString();
  }

  /** The size and time of a regular file, by which a change is noticed, or else nothing. */
  public static String stamp(Path path) {
    return Files.isRegularFile(path)
        ? " " + path.toFile().length() + " " + path.toFile().lastModified()
        : "";
  }

  /** The decompressed content, as a stream that supports {@link #peek}. */
  public static InputStream open(Path path) {
    return open(path, bytes -> {});
  }

  /** As {@link #open(Path)}, and tells {@code position} how many stored bytes have been read. */
  public static InputStream open(Path path, LongConsumer position) {
    try {
      return decompress(new CountingInput(openRaw(path), position), name(path));
    } catch (IOException e) {
      throw IoErrors.of(name(path), e);
    }
  }

  /** Wraps a stream that is open already; it is closed if this fails. */
  public static InputStream decompress(InputStream raw, String name) throws IOException {
    try {
      InputStream in = new BufferedInputStream(raw, BUFFER);
      byte[] head = peek(in, LFS_POINTER.length());
      if (startsWith(head, LFS_POINTER)) {
        throw new QuerentException(
            name, "this is a Git LFS pointer, not the model or data itself; run git lfs pull");
      }
      if (startsWith(head, ZSTANDARD)) {
        throw new QuerentException(
            name, "Zstandard is not read; unpack the file with zstd -d, or use gzip, bzip2 or xz");
      }
      Compression compression = Compression.detect(head);
      return compression == null ? in : new BufferedInputStream(compression.reader(in), BUFFER);
    } catch (IOException | RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  /**
   * Whether {@code path} is an ordinary file whose content is stored as it is, so can be sought.
   */
  public static boolean isPlainFile(Path path) {
    if (isStandard(path) || !Files.isRegularFile(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] head = in.readNBytes(LFS_POINTER.length());
      return Compression.detect(head) == null
          && !startsWith(head, ZSTANDARD)
          && !startsWith(head, LFS_POINTER);
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }

  /** Up to {@code count} of the next bytes, which stay unread. */
  public static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] head = in.readNBytes(count);
    in.reset();
    return head;
  }

  /** Whether {@code bytes} begin with {@code prefix}, each character of which is one byte. */
  public static boolean startsWith(byte[] bytes, String prefix) {
    byte[] wanted = prefix.getBytes(StandardCharsets.ISO_8859_1);
    return bytes.length >= wanted.length
        && Arrays.equals(bytes, 0, wanted.length, wanted, 0, wanted.length);
  }

  /** The bytes as they are stored. */
  public static InputStream openRaw(Path path) throws IOException {
    if (isStandard(path)) {
      return System.in;
    }
    if (Files.isDirectory(path)) {
      throw new QuerentException(path, "this is a folder, and a file is needed");
    }
    // A channel's stream seeks to answer available(), which a pipe refuses.
    boolean pipe = Files.exists(path) && !Files.isRegularFile(path);
    return pipe ? new FileInputStream(path.toFile()) : Files.newInputStream(path);
  }
}
