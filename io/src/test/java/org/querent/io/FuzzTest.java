package org.querent.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.internal.Container;

class FuzzTest {
  @TempDir Path folder;

  @Test
  void findsAParserThatTrustsItsInput() throws IOException {
    Path file = Files.writeString(folder.resolve("count"), "size 12\n");
    Fuzz fuzz = Fuzz.of(file);
    assertThatThrownBy(
            () -> fuzz.run(() -> Integer.parseInt(Files.readString(file).strip().split(" ")[1])))
        .hasMessageContaining("NumberFormatException")
        .hasMessageContaining("ArrayIndexOutOfBoundsException");
    assertThat(file).hasContent("size 12");
  }

  @Test
  void sealingGetsPastTheChecksum() throws IOException {
    Container container = new Container("QRNTTEST", 1, "test file");
    Path file = folder.resolve("sealed");
    container.write(file, out -> out.write(new byte[500]));
    int plain = Fuzz.of(file).run(() -> Container.verify(container.open(file)));
    int sealed = Fuzz.of(file).sealed().run(() -> Container.verify(container.open(file)));
    assertThat(sealed).isPositive().isLessThan(plain / 2);
  }
}
