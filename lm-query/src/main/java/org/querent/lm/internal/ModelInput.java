package org.querent.lm.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.Scratch;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.arpa.ArpaReader;

/** A model's file or pipe, opened once and known by its first bytes after decompression. */
final class ModelInput implements AutoCloseable {
  /** Marks of binary forms that Querent does not read, and what to do about each. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "SRILM_BINARY_NGRAM", "an SRILM binary; convert it to ARPA with ngram -write-lm",
          "blmt ", "an IRSTLM binary; convert it to ARPA with compile-lm --text=yes",
          "Qblmt ", "an IRSTLM binary; convert it to ARPA with compile-lm --text=yes",
          "\21\0\0\0Darpa Trigram LM", "a Sphinx DMP file; convert it with sphinx_lm_convert",
          "PK\3\4", "a zip archive; unpack the model",
          "\50\265\57\375", "compressed with Zstandard; read it through a pipe from zstdcat");

  private static final int TAR_MARK_AT = 257;

  private final Path path;
  private final InputStream stream;
  private final byte[] head;
  private final @Nullable Format format;

  ModelInput(Path path) {
    this.path = path;
    stream = Inputs.open(path);
    try {
      head = Inputs.peek(stream, Format.HEAD_BYTES);
      format = identify();
    } catch (IOException e) {
      close();
      throw IoErrors.of(name(), e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  Path path() {
    return path;
  }

  String name() {
    return Inputs.name(path);
  }

  /** The binary format, or null for what can only be ARPA. */
  @Nullable Format format() {
    return format;
  }

  boolean isPipe() {
    return Inputs.isStandard(path) || !Files.isRegularFile(path);
  }

  ArpaReader arpa(int threads, Progress progress) {
    return new ArpaReader(new LineReader(stream, name()), threads, progress);
  }

  /** Gives {@code reader} a file that can be mapped: this one, or an unpacked copy in the cache. */
  <T> T withPlainFile(
      LoadOptions options, Progress progress, BiFunction<Path, LoadOptions, T> reader) {
    if (!isPipe() && !isCompressed()) {
      return reader.apply(path, options);
    }
    Cache cache = Cache.standard();
    Path words = path.resolveSibling("words.txt");
    LoadOptions moved =
        options.words() == null && !isPipe() && Files.exists(words)
            ? options.withWords(words)
            : options;
    if (isPipe()) {
      // A mapping outlives the name of its file.
      try (Scratch copy = Scratch.beside(cache.writableFolder().resolve("piped"))) {
        unpack(copy.path(), progress);
        return readCopy(copy.path(), moved, reader);
      }
    }
    String entry = "unpacked-" + cache.fingerprint(path);
    return readCopy(
        cache.open(entry, to -> unpack(to, progress), at -> at, progress), moved, reader);
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw IoErrors.of(name(), e);
    }
  }

  private <T> T readCopy(Path copy, LoadOptions options, BiFunction<Path, LoadOptions, T> reader) {
    try {
      return reader.apply(copy, options);
    } catch (QuerentException e) {
      String message = String.valueOf(e.getMessage());
      String prefix = copy + ": ";
      throw message.startsWith(prefix)
          ? new QuerentException(name(), message.substring(prefix.length()))
          : e;
    }
  }

  private void unpack(Path target, Progress progress) {
    progress.begin("unpacking " + name(), 0);
    AtomicOutput.stream(
        target,
        out -> {
          byte[] buffer = new byte[1 << 16];
          for (int count = read(buffer); count >= 0; count = read(buffer)) {
            out.write(buffer, 0, count);
          }
        });
    progress.end();
  }

  /** Keeps a fault of the input apart from one of the cache. */
  private int read(byte[] buffer) {
    try {
      return stream.read(buffer);
    } catch (IOException e) {
      throw IoErrors.of(name(), e);
    }
  }

  private boolean isCompressed() {
    try (InputStream stored = Files.newInputStream(path)) {
      return !Arrays.equals(head, stored.readNBytes(head.length));
    } catch (IOException e) {
      throw IoErrors.of(name(), e);
    }
  }

  private @Nullable Format identify() {
    for (Format candidate : BuiltInFormats.all()) {
      if (candidate.matches(head)) {
        return candidate;
      }
    }
    String text = new String(head, StandardCharsets.ISO_8859_1);
    if (text.startsWith("ustar", TAR_MARK_AT) && text.indexOf('\0') >= 0) {
      throw new QuerentException(name(), "this is a tar archive; unpack the model");
    }
    // Searching the class path takes time that plain ARPA should not pay.
    if (text.contains("\\data\\")) {
      return null;
    }
    for (Format candidate : ServiceLoader.load(Format.class, Format.class.getClassLoader())) {
      if (candidate.matches(head)) {
        return candidate;
      }
    }
    FOREIGN.forEach(
        (mark, advice) -> {
          if (Inputs.startsWith(head, mark)) {
            throw new QuerentException(name(), "this is " + advice);
          }
        });
    return null;
  }
}
