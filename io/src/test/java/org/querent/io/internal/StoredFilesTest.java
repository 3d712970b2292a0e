package org.querent.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Progress;

class StoredFilesTest {
  private static final Container FORMAT = new Container("QRNTTEST", 1, "test file");

  @TempDir Path folder;

  @Test
  void failedWriteLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old");
    AtomicOutput.Body<OutputStream> failing =
        out -> {
          out.write(new byte[1 << 20]);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> AtomicOutput.stream(file, failing))
        .hasMessage(file + ": No space left on device");
    assertThat(AtomicOutput.list(folder)).containsExactly(file);
    assertThat(file).hasContent("old");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void replacedFileKeepsItsPermissions() throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old");
    var ownerOnly = PosixFilePermissions.fromString("rw-------");
    Files.setPosixFilePermissions(file, ownerOnly);
    AtomicOutput.stream(file, out -> out.write('x'));
    assertThat(file).hasContent("x");
    assertThat(Files.getPosixFilePermissions(file)).isEqualTo(ownerOnly);
  }

  @Test
  void folderIsReplacedOnlyIfNothingElseIsInIt() throws IOException {
    Path target = folder.resolve("graph");
    AtomicOutput.folder(target, path -> Files.writeString(path.resolve("a"), "1"));
    AtomicOutput.folder(target, path -> Files.writeString(path.resolve("a"), "2"));
    Files.writeString(target.resolve("notes"), "mine");
    assertThatThrownBy(
            () -> AtomicOutput.folder(target, path -> Files.writeString(path.resolve("a"), "3")))
        .hasMessageContaining("holds notes");
    assertThat(target.resolve("a")).hasContent("2");
    assertThat(AtomicOutput.list(folder)).containsExactly(target);
  }

  @Test
  void containerNamesAForeignNewerOrCutFile() throws IOException {
    Path file = folder.resolve("file");
    new Container("QRNTTEST", 2, "test file").write(file, out -> out.writeLong(7));
    assertThatThrownBy(() -> FORMAT.open(file)).hasMessageContaining("use a newer Querent");
    FORMAT.write(file, out -> out.writeLong(7));
    assertThat(FORMAT.open(file).getLong(Container.BODY)).isEqualTo(7);
    assertThatThrownBy(() -> new Container("QRNTELSE", 1, "graph").open(file))
        .hasMessageEndingWith("not a graph");
    byte[] bytes = Files.readAllBytes(file);
    for (int length = 8; length < bytes.length; length++) {
      Path cut = Files.write(folder.resolve("cut" + length), Arrays.copyOf(bytes, length));
      assertThatThrownBy(() -> FORMAT.open(cut)).hasMessageContaining("cut short");
    }
  }

  @Test
  void mappedValuesStraddleWindowsPastFourGibibytes() throws IOException {
    Path path = folder.resolve("sparse");
    long offset = (5L << 30) - 3;
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.seek(offset);
      file.writeLong(Long.reverseBytes(0x0102030405060708L));
    }
    MappedFile mapped = MappedFile.open(path);
    assertThat(mapped.getLong(offset)).isEqualTo(0x0102030405060708L);
    assertThatThrownBy(() -> mapped.getLong(offset + 1))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void cacheBuildsOnceSweepsAndMendsADamagedEntry() throws IOException {
    Path leftover = Files.writeString(folder.resolve(".entry.1f.partial"), "killed");
    AtomicInteger builds = new AtomicInteger();
    IntStream.range(0, 8).parallel().forEach(i -> assertThat(cached(builds)).isEqualTo(1));
    assertThat(leftover).doesNotExist();
    Files.writeString(folder.resolve("entry"), "damaged");
    assertThat(cached(builds)).isEqualTo(2);
  }

  private int cached(AtomicInteger builds) {
    return new Cache(folder)
        .open(
            "entry",
            path -> FORMAT.write(path, out -> out.writeInt(builds.incrementAndGet())),
            path -> FORMAT.open(path).getInt(Container.BODY),
            Progress.NONE);
  }

  @Test
  void fingerprintFollowsTheContentAndNotTheNameOrDate() throws IOException {
    Cache cache = new Cache(folder.resolve("cache"));
    byte[] bytes = new byte[17 << 20];
    Path first = Files.write(folder.resolve("first"), bytes);
    String before = cache.fingerprint(first);
    assertThat(cache.fingerprint(Files.write(folder.resolve("copy"), bytes))).isEqualTo(before);
    var date = Files.getLastModifiedTime(first);
    bytes[12345] = 1;
    Files.setLastModifiedTime(Files.write(first, bytes), date);
    assertThat(cache.fingerprint(first)).isNotEqualTo(before);
  }

  @Test
  void aCacheThatCannotBeWrittenServesWhatItHas() throws IOException {
    Path home = folder.resolve("cache");
    Cache cache = new Cache(home);
    Path source = Files.write(folder.resolve("source"), new byte[17 << 20]);
    String name = cache.fingerprint(source);
    cache.open(
        name, path -> FORMAT.write(path, out -> out.writeInt(7)), path -> path, Progress.NONE);
    // Permissions do not bind root, but nobody can open a folder as a lock file.
    for (Path file : AtomicOutput.list(home)) {
      if (!file.endsWith(name)) {
        Files.delete(file);
      }
      if (file.toString().endsWith(Cache.LOCK)) {
        Files.createDirectory(file);
      }
    }
    assertThat(cache.fingerprint(source)).isEqualTo(name);
    Function<Path, Integer> read = path -> FORMAT.open(path).getInt(Container.BODY);
    assertThat(cache.open(name, path -> {}, read, Progress.NONE)).isEqualTo(7);
    Files.delete(home.resolve(name));
    assertThatThrownBy(() -> cache.open(name, path -> {}, read, Progress.NONE))
        .hasMessageContaining("set QUERENT_CACHE");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theFileOfADescriptorIsAddedTo() throws IOException {
    Path log = folder.resolve("log");
    try (OutputStream held = Files.newOutputStream(log)) {
      held.write('a');
      for (Path descriptor : AtomicOutput.list(Path.of("/dev/fd"))) {
        if (log.toRealPath().toFile().equals(descriptor.toFile().getCanonicalFile())) {
          AtomicOutput.stream(descriptor, out -> out.write('b'));
          break;
        }
      }
    }
    assertThat(log).hasContent("ab");
  }
}
