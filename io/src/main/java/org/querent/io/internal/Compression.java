package org.querent.io.internal;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** The compressed forms: known by content when read, and by the file's name when written. */
enum Compression {
  GZIP(".gz"),
  BZIP2(".bz2"),
  XZ(".xz");

  private static final int BUFFER = 1 << 16;

  /** Text shrinks by 3 to 10 times. Past the first 256 MiB, 500 times is taken for a fault. */
  private static final long FREE_BYTES = 1 << 28;

  private static final int MAX_RATIO = 500;

  /** The header of an xz file claims a dictionary; that of xz -9 has 64 MiB. */
  private static final int MAX_XZ_KIB = 130 << 10;

  private final String suffix;

  Compression(String suffix) {
    this.suffix = suffix;
  }

  static @Nullable Compression detect(byte[] head) {
    if (Inputs.startsWith(head, "\037\213")) {
      return GZIP;
    }
    // "BZh" could begin a text, so the level and the first byte of the block mark count too.
    if (Inputs.startsWith(head, "BZh")
        && head.length > 4
        && Character.isDigit(head[3])
        && (head[4] == 0x31 || head[4] == 0x17)) {
      return BZIP2;
    }
    return Inputs.startsWith(head, "\3757zXZ\0") ? XZ : null;
  }

  static @Nullable Compression named(Path path) {
    for (Compression compression : values()) {
      if (path.toString().endsWith(compression.suffix)) {
        return compression;
      }
    }
    return null;
  }

  InputStream reader(InputStream stored) throws IOException {
    CountingInput in = new CountingInput(stored, position -> {});
    try {
      return new Guarded(
          in,
          switch (this) {
            case GZIP -> new GZIPInputStream(new NeverDry(in), BUFFER);
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case XZ -> new XZInputStream(in, MAX_XZ_KIB);
          });
    } catch (IOException e) {
      throw explain(e);
    }
  }

  OutputStream writer(OutputStream out) throws IOException {
    return switch (this) {
      case GZIP -> new GZIPOutputStream(out, BUFFER);
      case BZIP2 -> new BZip2CompressorOutputStream(out);
      case XZ -> new XZOutputStream(out, new LZMA2Options(2));
    };
  }

  private IOException explain(Exception failure) {
    if (failure instanceof MemoryLimitException) {
      return new IOException(
          "the xz dictionary is past the limit of 128 MiB; unpack the file first", failure);
    }
    String reason = String.valueOf(failure.getMessage());
    boolean early =
        failure instanceof EOFException
            || reason.toLowerCase(Locale.ROOT).contains("unexpected end");
    return new IOException(
        early
            ? "the compressed stream ends early; the file is cut short"
            : "the compressed stream is damaged (" + suffix.substring(1) + ": " + reason + ")",
        failure);
  }

  /** Puts a decompressor's failures into words, and holds it to the limit of expansion. */
  private final class Guarded extends FilterInputStream {
    private final CountingInput stored;
    private long produced;

    Guarded(CountingInput stored, InputStream in) {
      super(in);
      this.stored = stored;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (produced > FREE_BYTES && produced / MAX_RATIO > stored.position()) {
        throw new IOException(
            "the content is over 500 times the compressed size, which is the limit;"
                + " if that is right, unpack the file first");
      }
      try {
        int count = in.read(buffer, offset, length);
        produced += Math.max(count, 0);
        return count;
      } catch (IOException | IndexOutOfBoundsException e) {
        throw explain(e);
      }
    }

    @Override
    public int available() {
      return 0;
    }
  }

  /** The JDK drops the later members of a gzip stream if a pipe is empty between two of them. */
  private static final class NeverDry extends FilterInputStream {
    NeverDry(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }
}
