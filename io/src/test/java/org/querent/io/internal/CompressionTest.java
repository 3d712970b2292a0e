package org.querent.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;

class CompressionTest {
  private static final byte[] TEXT = "she opened a small window\n".repeat(40).getBytes(UTF_8);

  @TempDir Path folder;

  @Fuzzing
  @ParameterizedTest
  @ValueSource(strings = {"text.gz", "text.bz2", "text.xz"})
  void damagedStreams(String name) throws IOException {
    Path file = folder.resolve(name);
    AtomicOutput.stream(file, out -> out.write(TEXT));
    assertThat(Fuzz.of(file).run(() -> drain(file))).isPositive();
  }

  @Test
  void aStreamThatExpandsWithoutEndIsRefused() throws IOException {
    Path file = folder.resolve("zeros.gz");
    AtomicOutput.stream(file, out -> out.write(new byte[8 << 20]));
    assertThat(drain(file)).isEqualTo(8 << 20);
    byte[] member = Files.readAllBytes(file);
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int i = 0; i < 1000; i++) {
        out.write(member);
      }
    }
    assertThatThrownBy(() -> drain(file)).hasMessageContaining("over 500 times");
  }

  @Test
  void aHugeDictionaryIsRefused() throws IOException {
    Path file = folder.resolve("text.xz");
    AtomicOutput.stream(file, out -> out.write(TEXT));
    byte[] bytes = Files.readAllBytes(file);
    // The first block's header is bytes 12 to 19, with its own checksum; 36 stands for 1 GiB.
    bytes[16] = 36;
    CRC32 crc = new CRC32();
    crc.update(bytes, 12, 8);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(20, (int) crc.getValue());
    Files.write(file, bytes);
    assertThatThrownBy(() -> drain(file)).hasMessageContaining("limit of 128 MiB");
  }

  @Test
  void zstandardIsNamed() throws IOException {
    Path file = Files.write(folder.resolve("lm"), new byte[] {0x28, (byte) 0xb5, 0x2f, -3, 0});
    assertThatThrownBy(() -> drain(file)).hasMessageContaining("zstd -d");
  }

  private static long drain(Path file) {
    try (InputStream in = Inputs.open(file)) {
      return in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }
}
