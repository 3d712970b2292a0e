package org.querent.io.internal.kaldi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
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
import org.querent.io.QuerentException;
import org.querent.io.TestData;

class TablesTest {
  private static final float[][] SMALL = {{1, 2, 3}, {4, 5, -0.5f}};
  private static final String SMALL_TEXT = " [\n 1 2 3\n 4 5 -0.5 ]\n";

  @TempDir Path folder;

  private static Map<String, float[][]> read(Object specifier) {
    Map<String, float[][]> all = new LinkedHashMap<>();
    try (var table = TableReader.open(specifier.toString(), MatrixReader.INSTANCE, false)) {
      for (var entry = table.next(); entry != null; entry = table.next()) {
        all.put(entry.key(), entry.value().toArray());
      }
    }
    return all;
  }

  private static float[][] at(Object location) {
    return Location.read(location.toString(), MatrixReader.INSTANCE, false).toArray();
  }

  private static byte[] binary(float[][] rows, boolean wide) {
    ByteBuffer out = ByteBuffer.allocate(15 + rows.length * rows[0].length * (wide ? 8 : 4));
    out.order(ByteOrder.LITTLE_ENDIAN).put((wide ? "\0BDM " : "\0BFM ").getBytes(ISO_8859_1));
    out.put((byte) 4).putInt(rows.length).put((byte) 4).putInt(rows[0].length);
    for (float[] row : rows) {
      for (float value : row) {
        out = wide ? out.putDouble(value) : out.putFloat(value);
      }
    }
    return out.array();
  }

  private Path npy(String type, String order, String shape, ByteBuffer data) throws IOException {
    String header =
        "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
    String all =
        "\223NUMPY\1\0"
            + (char) header.length()
            + "\0"
            + header
            + new String(data.array(), ISO_8859_1);
    return Files.writeString(folder.resolve("a.npy"), all, ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mfcc", "mfcc-cm", "mfcc-cm2", "mfcc-cm3"})
  void binaryMatricesAreWhatKaldiPrints(String name) {
    float[][] ours = read(TestData.shared("kaldi/tables/" + name + ".ark")).get("19-198-0000");
    float[][] kaldi =
        read("ark,t:" + TestData.shared("kaldi/tables/" + name + ".txt")).get("19-198-0000");
    assertThat(ours).hasDimensions(195, 13);
    for (int row = 0; row < ours.length; row++) {
      assertThat(ours[row]).containsExactly(kaldi[row], within(6e-5f));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.ark", "a.ark.gz"})
  void anArchiveAndItsScriptGiveWhatWasWritten(String name) {
    float[][] large = new float[700][300];
    for (int i = 0; i < 700 * 300; i++) {
      large[i / 300][i % 300] = i;
    }
    Path script = folder.resolve("index");
    TableWriter.write(
        "ark,scp:" + folder.resolve(name) + "," + script,
        out -> {
          out.add("large", binary(large, false));
          out.add("text", SMALL_TEXT.getBytes(ISO_8859_1));
          out.add("döuble", binary(SMALL, true));
        });
    for (Object table : new Object[] {folder.resolve(name), script, "scp,s,cs:" + script}) {
      Map<String, float[][]> all = read(table);
      assertThat(all.keySet()).containsExactly("large", "text", "döuble");
      assertThat(Arrays.deepEquals(all.get("large"), large)).isTrue();
      assertThat(all.get("text")).isDeepEqualTo(SMALL);
      assertThat(all.get("döuble")).isDeepEqualTo(SMALL);
    }
  }

  @Test
  void rangesIncludeBothEnds() throws IOException {
    Path file = Files.write(folder.resolve("m"), binary(SMALL, false));
    assertThat(at(file + ":0[1:1]")).isDeepEqualTo(new float[][] {SMALL[1]});
    assertThat(at(file + "[:,1:2]")).isDeepEqualTo(new float[][] {{2, 3}, {5, -0.5f}});
    assertThat(at(file + "[0:4]")).isDeepEqualTo(SMALL);
    for (String range : new String[] {"[0:5]", "[1:0]", "[:,0:3]", "[x]", "[]"}) {
      assertThatThrownBy(() -> at(file + range)).hasMessageContaining("does not fit 2 rows");
    }
  }

  @Test
  void aBadScriptLineFailsAloneAndCommandsNeedLeave() throws IOException {
    Path file = Files.writeString(folder.resolve("m"), SMALL_TEXT);
    Path script =
        Files.writeString(
            folder.resolve("a.scp"), "a " + file + ":999\nb\nc false |\nd cat " + file + " |\n");
    try (var table = TableReader.open(script.toString(), MatrixReader.INSTANCE, true)) {
      assertThatThrownBy(table.next()::value).hasMessageContainingAll("a.scp: a:", "cut short");
      assertThatThrownBy(table.next()::value).hasMessageContaining("names no file");
      assertThatThrownBy(table.next()::value).hasMessageContaining("failed with status 1");
      assertThat(table.next().value().toArray()).isDeepEqualTo(SMALL);
    }
    Path mark = folder.resolve("ran");
    assertThatThrownBy(() -> at("touch " + mark + " |")).hasMessageContaining("--allow-pipes");
    assertThat(mark).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void textMayComeFromAnEditor(String encoding) throws IOException {
    String text = "\ufeffa" + SMALL_TEXT.replace("\n", "\r\n") + "\r\nb\t[ ]";
    Map<String, float[][]> all =
        read(Files.writeString(folder.resolve("t"), text, Charset.forName(encoding)));
    assertThat(all.get("a")).isDeepEqualTo(SMALL);
    assertThat(all.get("b")).isEmpty();
  }

  @Test
  void aCutShortArchiveNamesTheUtterance() throws IOException {
    byte[] whole = Files.readAllBytes(TestData.shared("kaldi/tables/loglikes.ark"));
    Path file = Files.write(folder.resolve("cut.ark"), Arrays.copyOf(whole, whole.length - 1));
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll("cut.ark", "19-198-0000", "cut short");
  }

  @Test
  @Fuzzing
  void numpyArraysOfEachTypeAndOrder() throws IOException {
    ByteBuffer singles = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);
    singles.asFloatBuffer().put(SMALL[0]).put(SMALL[1]);
    assertThat(at(npy("<f4", "False", "(1, 2, 3)", singles))).isDeepEqualTo(SMALL);
    ByteBuffer byColumn = ByteBuffer.allocate(48);
    byColumn.asDoubleBuffer().put(new double[] {1, 4, 2, 5, 3, -0.5});
    assertThat(at(npy(">f8", "True", "(2, 3)", byColumn))).isDeepEqualTo(SMALL);
    ByteBuffer halves = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    halves.asCharBuffer().put(new char[] {0x3c00, 0xc500, 0x0001, 0xfc00});
    assertThat(at(npy("<f2", "False", "(1, 4)", halves))[0])
        .containsExactly(1, -5, 0x1p-24f, Float.NEGATIVE_INFINITY);
    assertThatThrownBy(() -> at(npy("<i4", "False", "(2, 3)", singles)))
        .hasMessageContaining("<i4");
    assertThatThrownBy(() -> at(npy("<f4", "False", "(6,)", singles))).hasMessageContaining("(6,)");
    Path file = npy("<f4", "True", "(2, 3)", singles);
    assertThat(Fuzz.of(file).quick(100).run(() -> at(file))).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mfcc.ark", "mfcc.txt", "mfcc-cm.ark", "mfcc-cm2.ark", "mfcc-cm3.ark"})
  @Fuzzing
  void damageIsNamed(String name) throws IOException {
    Path file =
        Files.write(
            folder.resolve(name), Files.readAllBytes(TestData.shared("kaldi/tables/" + name)));
    assertThat(Fuzz.of(file).quick(100).run(() -> read(file))).isPositive();
  }
}
