package org.querent.io.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineReaderTest {
  @TempDir Path folder;

  private static List<String> read(Path file) {
    List<String> lines = new ArrayList<>();
    try (LineReader reader = LineReader.open(file)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        lines.add(line);
      }
    }
    return lines;
  }

  private static String randomText() {
    Random random = new Random(1);
    String[] pieces = {"a", " ", "é", "東", "😀", "\n", "\r\n", "\r"};
    StringBuilder text = new StringBuilder("x".repeat(70_000));
    random.ints(100_000, 0, pieces.length).forEach(i -> text.append(pieces[i]));
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void splitsAsTheJdkDoesInEachEncoding(String charset) throws IOException {
    String text = randomText();
    for (String mark : charset.contains("32") ? List.of("\ufeff") : List.of("\ufeff", "")) {
      Path file = Files.write(folder.resolve("text"), (mark + text).getBytes(charset));
      assertThat(read(file)).isEqualTo(text.lines().toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".gz", ".bz2", ".xz"})
  void readsJoinedStreamsByContentAndNamesOneThatIsCut(String suffix) throws IOException {
    String text = randomText();
    Path packed = folder.resolve("text" + suffix);
    AtomicOutput.stream(packed, out -> out.write(text.getBytes(UTF_8)));
    byte[] bytes = Files.readAllBytes(packed);
    assertThat(bytes.length).isLessThan(text.length() / 2);
    byte[] twice = Arrays.copyOf(bytes, 2 * bytes.length);
    System.arraycopy(bytes, 0, twice, bytes.length, bytes.length);
    assertThat(read(Files.write(folder.resolve("joined"), twice)))
        .isEqualTo(text.repeat(2).lines().toList());
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, bytes.length / 2));
    assertThatThrownBy(() -> read(cut)).hasMessageContainingAll("cut", "stream ends early");
  }

  @Test
  void namesTheLineOfALegacyEncoding() throws IOException {
    Path file = Files.write(folder.resolve("text"), "ok\ncafé\n".getBytes(ISO_8859_1));
    assertThatThrownBy(() -> read(file)).hasMessageContainingAll("line 2", "not UTF-8");
  }

  @Test
  void splitsFieldsAtAsciiSpaceOnly() {
    assertThat(LineReader.fields(" a\tno\u3000gap  b ")).containsExactly("a", "no\u3000gap", "b");
  }

  @Test
  void anInputThatFailsAtOnceIsClosed() {
    AtomicBoolean closed = new AtomicBoolean();
    InputStream failing =
        new FilterInputStream(InputStream.nullInputStream()) {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            throw new IOException("damaged");
          }

          @Override
          public void close() {
            closed.set(true);
          }
        };
    assertThatThrownBy(() -> new LineReader(failing, "text")).hasMessage("text: damaged");
    assertThat(closed).isTrue();
  }
}
