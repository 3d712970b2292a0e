package org.querent.decoder.internal.align;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;

class TranscriptsTest {
  @TempDir Path folder;

  @Test
  @Fuzzing
  void damagedTextGivesOneOrTwoReadingsOrAMessage() throws IOException {
    Path file =
        Files.writeString(folder.resolve("text"), "x (u1)\r\nhello there, Ann\nb (hello)\n");
    int refused =
        Fuzz.of(file).run(() -> assertThat(Transcripts.ofOne(file, "hello")).hasSizeBetween(1, 2));
    assertThat(refused).isPositive();
  }
}
