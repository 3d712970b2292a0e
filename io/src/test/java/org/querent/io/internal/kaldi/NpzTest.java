package org.querent.io.internal.kaldi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.NumPy;

class NpzTest {
  private static final float[][] A = {{1, 2, 3}, {4, 5, -0.5f}};
  private static final float[][] B = {{7, 8, 9}};

  @TempDir Path folder;

  private Path write(boolean compressed) throws IOException {
    Map<String, byte[]> arrays = new LinkedHashMap<>();
    arrays.put("zwölf", NumPy.array(A));
    arrays.put("lengths", NumPy.array("<i4", "(2, 3)", A));
    arrays.put("b", NumPy.array("<f4", "(1, 1, 3)", B));
    return NumPy.archive(folder.resolve("a.npz"), arrays, compressed);
  }

  private static Map<String, float[][]> read(KaldiInput input) {
    try (KaldiInput in = input) {
      Npz npz = new Npz(in);
      Map<String, float[][]> all = new LinkedHashMap<>();
      npz.keys().forEach(key -> all.put(key, npz.read(key).toArray()));
      return all;
    }
  }

  private static KaldiInput pipe(byte[] bytes) {
    return new KaldiInput(new ByteArrayInputStream(bytes), "pipe");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void matricesComeInOrderFromAFileOrAPipe(boolean compressed) throws IOException {
    Path file = write(compressed);
    for (KaldiInput in : Arrays.asList(KaldiInput.open(file), pipe(Files.readAllBytes(file)))) {
      Map<String, float[][]> all = read(in);
      assertThat(all.keySet()).containsExactly("zwölf", "b");
      assertThat(all.get("zwölf")).isDeepEqualTo(A);
      assertThat(all.get("b")).isDeepEqualTo(B);
    }
  }

  @Test
  void badFilesAreNamed() throws IOException {
    Path file = write(false);
    assertThatThrownBy(() -> Location.read(file.toString(), MatrixReader.INSTANCE, false))
        .hasMessageContaining("expected one matrix, found 2");
    byte[] bytes = Files.readAllBytes(file);
    assertThatThrownBy(() -> read(pipe(Arrays.copyOf(bytes, bytes.length - 30))))
        .hasMessageContaining("cut short");
    bytes[new String(bytes, ISO_8859_1).indexOf("}\n") + 2] ^= 1;
    assertThatThrownBy(() -> read(pipe(bytes))).hasMessageContainingAll("zwölf", "checksum");
    NumPy.archive(file, Map.of("a", NumPy.array("<f4", "(6,)", A)), false);
    assertThatThrownBy(() -> read(KaldiInput.open(file))).hasMessageContaining("no matrix");
    NumPy.archive(file, Map.of("a", NumPy.array("<f4", "(2000000000, 32)", A)), true);
    assertThatThrownBy(() -> read(KaldiInput.open(file))).hasMessageContaining("cut short");
    NumPy.archive(file, Map.of("a", NumPy.array("<f4", "(3, 2, 4)", A)), true);
    assertThatThrownBy(() -> read(KaldiInput.open(file))).hasMessageContaining("one utterance");
  }

  @ParameterizedTest
  @Fuzzing
  @ValueSource(booleans = {false, true})
  void damageIsNamed(boolean compressed) throws IOException {
    Path file = write(compressed);
    assertThat(Fuzz.of(file).run(() -> read(KaldiInput.open(file)))).isPositive();
  }
}
