package org.querent.wfst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.io.QuerentException;

class SymbolTableTest {
  @TempDir Path folder;

  @Test
  void keepsGapsAndWritesInOrder() throws IOException {
    Path path =
        Files.writeString(folder.resolve("words.txt"), "b\t2000000000\r\n\n<eps> 0\n a  7 ");
    SymbolTable table = SymbolTable.read(path);
    assertThat(table.limit()).isEqualTo(2_000_000_001);
    assertThat(table.id("a")).isEqualTo(7);
    assertThat(table.id("c")).isEqualTo(SymbolTable.ABSENT);
    assertThat(table.symbol(1)).isNull();
    table.write(path);
    assertThat(path).hasContent("<eps> 0\na 7\nb 2000000000\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|is empty",
        "a 1;b|line 2: expected a symbol and its id",
        "1 a|the id 'a' is not a whole number",
        "a -1|out of range",
        "a 1;b 1|line 2: the id 1 is given to both 'a' and 'b'"
      })
  void explainsBadLines(String text, String cause) throws IOException {
    Path path = Files.writeString(folder.resolve("words.txt"), text.replace(';', '\n'));
    assertThatThrownBy(() -> SymbolTable.read(path))
        .isInstanceOf(QuerentException.class)
        .hasMessageContaining(cause);
  }
}
