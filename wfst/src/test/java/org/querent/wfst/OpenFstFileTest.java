package org.querent.wfst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.querent.wfst.Fsts.dump;
import static org.querent.wfst.OpenFstTools.run;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.QuerentException;
import org.querent.wfst.OpenFstFile.Layout;
import org.querent.wfst.ops.Connect;

class OpenFstFileTest {
  private static final Fst SAMPLE =
      Fsts.of("0 1 1 2 0.5", "0 2 0 1 -1.25", "1 1 2 0 0", "1 2 2 2 1e-5", "1 3 0 0 7", "2 3.5");
  private static final String TEXT =
      "0 1 a é 0.5\n0 2 <eps> a -1.25\n1 1 é <eps>\n1 2 é é 1e-5\n1 3 <eps> <eps> 7\n2 3.5\n3 Infinity\n";
  private static final SymbolTable SYMBOLS = SymbolTable.of(List.of("<eps>", "a", "é"));

  /** Where the count of states is in the header of a standard vector file. */
  private static final int STATE_COUNT_AT = 50;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "VECTOR,false,standard", "VECTOR,true,log", "CONST,false,log",
    "CONST,true,standard", "ALIGNED_CONST,false,standard", "ALIGNED_CONST,true,standard"
  })
  void exchangesFilesWithOpenFst(Layout layout, boolean symbols, String arcType) throws Exception {
    Path table = folder.resolve("words.txt");
    Path compiled = folder.resolve("compiled.fst");
    Path theirs = folder.resolve("theirs.fst");
    SYMBOLS.write(table);
    run(
        "fstcompile",
        "--arc_type=" + arcType,
        "--isymbols=" + table,
        "--osymbols=" + table,
        "--keep_isymbols=" + symbols,
        "--keep_osymbols=" + symbols,
        Files.writeString(folder.resolve("text"), TEXT),
        compiled);
    String type = "--fst_type=" + (layout == Layout.VECTOR ? "vector" : "const");
    run("fstconvert", type, "--fst_align=" + (layout == Layout.ALIGNED_CONST), compiled, theirs);

    for (Path path : List.of(theirs, gzipped(Files.readAllBytes(theirs)))) {
      OpenFstFile file = OpenFstFile.read(path);
      assertThat(dump(file.fst())).isEqualTo(dump(SAMPLE));
      assertThat(file.fst() instanceof MappedFst)
          .isEqualTo(layout != Layout.VECTOR && path == theirs);
      assertThat(file.semiring() == Semiring.LOG).isEqualTo(arcType.equals("log"));
      assertThat(file.outputSymbols() == null ? null : file.outputSymbols().symbol(2))
          .isEqualTo(symbols ? "é" : null);
    }

    Path ours = folder.resolve("ours.fst");
    OpenFstFile.read(theirs).write(ours, layout);
    assertThat(run("fstprint", ours)).isEqualTo(run("fstprint", theirs));
    assertThat(withoutNames(run("fstinfo", ours))).isEqualTo(withoutNames(run("fstinfo", theirs)));
  }

  @Test
  void exchangesTextWithOpenFst() throws Exception {
    Path text = folder.resolve("text");
    Path binary = folder.resolve("binary");
    FstText.NUMERIC.write(SAMPLE, text);
    run("fstcompile", text, binary);
    assertThat(dump(OpenFstFile.read(binary).fst())).isEqualTo(dump(SAMPLE));
    run("fstprint", binary, text);
    assertThat(dump(OpenFstFile.read(text).fst())).isEqualTo(dump(SAMPLE));
  }

  @Test
  void readsAndWritesSymbolsAndAcceptors() throws IOException {
    FstText named = new FstText(SYMBOLS, SYMBOLS, false);
    Path path = Files.writeString(folder.resolve("text"), "\ufeff" + TEXT.replace("\n", "\r\n"));
    assertThat(dump(named.read(path))).isEqualTo(dump(SAMPLE));

    FstText acceptor = new FstText(SYMBOLS, null, true);
    Fst fst = acceptor.read(Files.writeString(path, "900000000 7 a 2\n7 7 é\n7\n"));
    assertThat(dump(fst)).isEqualTo(dump(Fsts.of("0 1 1 1 2", "1 1 2 2 0", "1 0")));
    acceptor.write(fst, path);
    assertThat(path).hasContent("0\t1\ta\t2.0\n1\t1\té\n1\n");
    assertThatThrownBy(() -> acceptor.write(SAMPLE, path)).hasMessageContaining("no acceptor");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|the file is empty",
        "<html>|not an OpenFst file",
        "0 1 2|line 1: an arc has 4 fields",
        "0 1 a b|expected the number of an FST label, but found 'a'",
        "0 -1 1 1|FST state",
        "0 1 1 1 NaN|expected a weight",
        "0 1 1 1 1,5|expected a weight",
        "0 1f|expected a weight",
        "0 -Infinity|expected a weight"
      })
  void explainsBadText(String text, String cause) throws IOException {
    assertRejected(Files.writeString(folder.resolve("bad"), text), cause);
  }

  @Test
  void readsAVectorFileThatDoesNotCountItsStates() throws IOException {
    ByteBuffer bytes = bytes(new OpenFstFile(SAMPLE), Layout.VECTOR).putLong(STATE_COUNT_AT, -1);
    assertThat(dump(OpenFstFile.read(plain(bytes.array())).fst())).isEqualTo(dump(SAMPLE));
  }

  @Test
  void takesNoMemoryOnTheWordOfAHeader() throws IOException {
    ByteBuffer bytes = bytes(new OpenFstFile(SAMPLE), Layout.VECTOR);
    assertRejected(plain(bytes.putLong(STATE_COUNT_AT, 2_000_000_000).array()), "cut short");
    assertRejected(
        plain(bytes.putLong(STATE_COUNT_AT, 1L << 40).array()), "claims 1099511627776 states");
  }

  @ParameterizedTest
  @EnumSource
  void keepsEmptyAndLargeTransducers(Layout layout) throws IOException {
    for (Fst fst : List.of(new FstBuilder().build(), Fsts.deterministic(new Random(1), 20_000))) {
      byte[] bytes = bytes(new OpenFstFile(fst), layout).array();
      assertThat(dump(OpenFstFile.read(plain(bytes)).fst())).isEqualTo(dump(fst));
      assertThat(dump(OpenFstFile.read(gzipped(bytes)).fst())).isEqualTo(dump(fst));
    }
  }

  @ParameterizedTest
  @EnumSource
  void noticesEveryCut(Layout layout) throws IOException {
    byte[] whole = bytes(new OpenFstFile(SAMPLE, Semiring.LOG, SYMBOLS, null), layout).array();
    for (int length = Integer.BYTES; length < whole.length; length++) {
      assertRejected(plain(Arrays.copyOf(whole, length)), "cut short");
    }
  }

  @Fuzzing
  @ParameterizedTest
  @CsvSource({"VECTOR,false", "CONST,false", "ALIGNED_CONST,false", "VECTOR,true", "CONST,true"})
  void damageGivesAnErrorOrASoundTransducer(Layout layout, boolean compressed) throws IOException {
    Path path = folder.resolve(layout + (compressed ? "-in-gzip.fst" : ".fst"));
    new OpenFstFile(SAMPLE, Semiring.LOG, SYMBOLS, null).write(path, layout);
    Fuzz fuzz = Fuzz.of(path).repair(bytes -> compressed ? gzip(bytes) : bytes);
    assertThat(fuzz.run(() -> assertSound(OpenFstFile.read(path).fst()))).isPositive();
  }

  @Fuzzing
  @Test
  void damagedTextGivesAnErrorOrASoundTransducer() throws IOException {
    Path named = Files.writeString(folder.resolve("named.txt"), TEXT);
    FstText text = new FstText(SYMBOLS, SYMBOLS, false);
    assertThat(Fuzz.of(named).run(() -> assertSound(text.read(named)))).isPositive();
    Path numeric = folder.resolve("numeric.txt");
    FstText.NUMERIC.write(SAMPLE, numeric);
    assertThat(Fuzz.of(numeric).run(() -> assertSound(OpenFstFile.read(numeric).fst())))
        .isPositive();
  }

  @Fuzzing
  @Test
  void damagedSymbolsGiveAnErrorOrASoundTable() throws IOException {
    Path path = Files.writeString(folder.resolve("symbols.txt"), "<eps> 0\na\t1\né 2\nz 9\n#0 7\n");
    Executable read =
        () -> {
          SymbolTable table = SymbolTable.read(path);
          for (int id : table.ids()) {
            assertThat(table.symbol(table.id(table.require(id)))).isEqualTo(table.require(id));
          }
        };
    assertThat(Fuzz.of(path).run(read)).isPositive();
  }

  private static void assertSound(Fst fst) {
    assertThat(dump(fst)).hasSize(1 + fst.stateCount() + fst.arcCount());
    assertThat(Connect.connect(fst).stateCount()).isLessThanOrEqualTo(fst.stateCount());
  }

  private static void assertRejected(Path path, String cause) {
    assertThatThrownBy(() -> OpenFstFile.read(path))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll(path.toString(), cause);
  }

  private static String withoutNames(String info) {
    return info.replaceAll("(?m)^.*put symbol table.*$", "");
  }

  private ByteBuffer bytes(OpenFstFile file, Layout layout) throws IOException {
    Path path = folder.resolve("written");
    file.write(path, layout);
    return ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Each gets a new name, as the last may still be mapped. */
  private Path plain(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile(folder, "", ".fst"), bytes);
  }

  private Path gzipped(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("packed.gz"), gzip(bytes));
  }

  private static byte[] gzip(byte[] bytes) {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
