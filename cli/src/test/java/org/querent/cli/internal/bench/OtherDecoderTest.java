package org.querent.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;

class OtherDecoderTest {
  private static final String PEERS = "# a comment\na 10,2.5 run -x\nb c\t4\t/my files/run\t\n";

  @TempDir Path folder;

  @Test
  void readsFieldsPartedBySpacesOrTabs() throws IOException {
    Path file = Files.writeString(folder.resolve("peers"), PEERS);
    assertThat(OtherDecoder.read(file))
        .containsExactly(
            new OtherDecoder("a", List.of(2.5f, 10f), List.of("run", "-x")),
            new OtherDecoder("b c", List.of(4f), List.of("/my files/run")));
    Files.writeString(file, "\na run -x\n");
    assertThatThrownBy(() -> OtherDecoder.read(file)).hasMessageContaining("line 2: a name, beams");
  }

  @Test
  @Fuzzing
  void damagedFilesAreReadOrRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("peers"), PEERS);
    assertThat(Fuzz.of(file).run(() -> OtherDecoder.read(file))).isPositive();
  }
}
