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
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** The compressed forms: known by content when read, and by the file's name when written. */
enum Compression {
  GZIP(".gz"),
  BZIP2(".bz2"),
  XZ(".xz");

  private static final int BUFFER = 1 << 16;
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

  InputStream reader(InputStream in) throws IOException {
    try {
      return new Explaining(
          switch (this) {
            case GZIP -> new GZIPInputStream(new NeverDry(in), BUFFER);
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case XZ -> new XZInputStream(in);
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

  private final class Explaining extends FilterInputStream {
    Explaining(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      try {
        return in.read(buffer, offset, length);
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
