package org.querent.io.internal;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.querent.io.QuerentException;

/** Output that appears whole or not at all: it is written under a temporary name, then renamed. */
public final class AtomicOutput {
  private static final int BUFFER = 1 << 16;
  private static final Pattern DESCRIPTOR =
      Pattern.compile("/dev/std(out|err)|/(dev|proc/self)/fd/[0-9]+");

  private AtomicOutput() {}

  /** Writes the content to what it is given. */
  @FunctionalInterface
  public interface Body<T> {
    void writeTo(T target) throws IOException;
  }

  /**
   * Writes a stream, compressed if the name ends in .gz, .bz2 or .xz. Standard output ({@code -}),
   * pipes and devices are written directly.
   */
  public static void stream(Path target, Body<OutputStream> body) {
    Compression compression = Compression.named(target);
    boolean special = isSpecial(target);
    // The shell may have opened a descriptor's file with ">>".
    OpenOption mode = special ? StandardOpenOption.APPEND : StandardOpenOption.CREATE;
    Body<Path> write =
        path -> {
          try (OutputStream file =
                  new BufferedOutputStream(Files.newOutputStream(path, mode), BUFFER);
              OutputStream out =
                  compression == null
                      ? file
                      : new BufferedOutputStream(compression.writer(file), BUFFER)) {
            body.writeTo(out);
          }
        };
    try {
      if (Inputs.isStandard(target)) {
        var out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), BUFFER);
        body.writeTo(out);
        out.flush();
      } else if (special) {
        write.writeTo(target);
      } else {
        file(target, write);
      }
    } catch (IOException e) {
      throw IoErrors.of(Inputs.isStandard(target) ? IoErrors.STANDARD_OUTPUT : target, e);
    }
  }

  /** Lets {@code body} create a file at the temporary path that it is given. */
  public static void file(Path target, Body<Path> body) {
    if (Inputs.isStandard(target) || Files.isDirectory(target) || isSpecial(target)) {
      throw new QuerentException(target, "this output must be an ordinary file");
    }
    try {
      Path real = followLinks(target);
      try (Scratch scratch = Scratch.beside(real)) {
        body.writeTo(scratch.path());
        sync(scratch.path());
        keepPermissions(real, scratch.path());
        scratch.publish(real);
      }
    } catch (IOException e) {
      throw IoErrors.of(target, e);
    }
  }

  /**
   * Lets {@code body} fill an empty temporary folder. An existing target is replaced only if the
   * new folder has each of its names, so that nothing else that the user keeps there is lost.
   */
  public static void folder(Path target, Body<Path> body) {
    try {
      Path real = followLinks(target);
      try (Scratch fresh = Scratch.beside(real)) {
        body.writeTo(Files.createDirectories(fresh.path()));
        for (Path file : list(fresh.path())) {
          sync(file);
        }
        if (Files.exists(real)) {
          for (Path file : list(real)) {
            if (!Files.exists(fresh.path().resolve(real.relativize(file)))) {
              throw new QuerentException(
                  target, "the folder holds " + file.getFileName() + "; choose a new folder");
            }
          }
          fresh.replace(real);
        } else {
          fresh.publish(real);
        }
      }
    } catch (IOException e) {
      throw IoErrors.of(target, e);
    }
  }

  /** The entries of a folder, sorted by name. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  /** Whether this is a pipe, a device or an open descriptor, which no rename may replace. */
  public static boolean isSpecial(Path path) {
    return DESCRIPTOR.matcher(path.toString()).matches()
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  private static Path followLinks(Path path) throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath().normalize();
  }

  /** A private file must not become readable by being written again. */
  private static void keepPermissions(Path old, Path fresh) {
    try {
      Files.setPosixFilePermissions(fresh, Files.getPosixFilePermissions(old));
    } catch (IOException | UnsupportedOperationException none) {
      // There is no old file, or its file system has no such permissions.
    }
  }

  /** Without this, a power cut can leave the new name on a file whose data never arrived. */
  private static void sync(Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
    }
  }
}
