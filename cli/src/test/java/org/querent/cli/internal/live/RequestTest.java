package org.querent.cli.internal.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;

class RequestTest {
  private static Request parse(String line) {
    return Request.parse(line.replace('\'', '"'), "input", "request 1");
  }

  @Test
  void readsEachField() {
    assertThat(parse("{'hotwords': {'a b': 2, 'c': null}, 'bytes': 5, 'more': true, 'id': 'u'}"))
        .isEqualTo(new Request("u", 5, true, Map.of("a b", 2f, "c", Float.NaN), null));
  }

  @Test
  void aWrongFieldFailsOnlyItsRequest() {
    assertThat(parse("{'hotword': {'a': [1]}, 'bytes': 5}").fault()).contains("\"hotword\"");
    assertThat(parse("{'hotwords': ['a'], 'bytes': 5}").fault()).contains("wrong type");
    Request request = parse("{'hotwords': {'a': {'bytes': 1}, 'b': 1e99}, 'bytes': 5}");
    assertThat(request.fault()).contains("a boost must be");
    assertThat(request.bytes()).isEqualTo(5);
  }

  @Test
  @Fuzzing
  void damagedLinesAreReadOrRefused(@TempDir Path folder) throws IOException {
    String line = "{'id': 'u', 'bytes': 128, 'more': false, 'hotwords': {'a b': 2.5, 'c': null}}";
    Path file = Files.writeString(folder.resolve("request"), line);
    assertThat(Fuzz.of(file).run(() -> parse(Files.readString(file, ISO_8859_1)))).isPositive();
  }

  @Test
  void aLineWithoutASizeIsRefused() {
    for (String line :
        List.of("u.npy", "[]", "{}", "{'bytes': -1}", "{'bytes': 1.5}", "{'bytes'")) {
      assertThatThrownBy(() -> parse(line)).hasMessageContainingAll("request 1", "line of JSON");
    }
  }
}
