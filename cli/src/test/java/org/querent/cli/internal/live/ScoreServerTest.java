package org.querent.cli.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.querent.cli.internal.ToySystem;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.NumPy;
import org.querent.io.QuerentException;

/** Whole conversations: the lines, the arrays, and where each ends. */
class ScoreServerTest {
  @TempDir Path folder;
  private Path system;
  private Path requests;

  @BeforeEach
  void writeRequests() throws IOException {
    system = ToySystem.write(folder.resolve("system"), "a", "b");
    var all = new ByteArrayOutputStream();
    add(all, "'id': 'u', 'more': true, 'hotwords': {'b': 0.5}", new float[] {0, -99, -99, -99});
    add(all, "'id': 'u'", new float[] {-99, -99, 0, -99});
    add(all, "'id': 'v'", new float[] {-99, -99, 0, -99});
    requests = Files.write(folder.resolve("requests"), all.toByteArray());
  }

  private static void add(ByteArrayOutputStream all, String fields, float[] frame) {
    byte[] array = NumPy.array(new float[][] {frame});
    String line = "{" + fields + ", 'bytes': " + array.length + "}\n";
    all.writeBytes(line.replace('\'', '"').getBytes(UTF_8));
    all.writeBytes(array);
  }

  private Call serve() throws IOException {
    InputStream standard = System.in;
    System.setIn(new ByteArrayInputStream(Files.readAllBytes(requests)));
    try {
      return querent("decode", "--model", system, "--serve");
    } finally {
      System.setIn(standard);
    }
  }

  @Test
  void eachRequestGetsOneAnswer() throws IOException {
    assertThat(serve().out().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("\"ready\"", "\"columns\":4"),
            line -> assertThat(line).contains("\"partial\",\"id\":\"u\""),
            line -> assertThat(line).contains("\"final\",\"id\":\"u\"", "\"text\":\"a b\""),
            line -> assertThat(line).contains("\"final\",\"id\":\"v\"", "\"text\":\"b\""));
  }

  @Test
  @Fuzzing
  void damagedRequestsAreAnsweredOrRefused() throws IOException {
    int refused =
        Fuzz.of(requests)
            .run(
                () -> {
                  Call call = serve();
                  assertThat(call.err()).doesNotContain("internal error", "out of memory");
                  assertThat(call.out()).doesNotContain("out of memory");
                  if (call.status() != 0) {
                    throw new QuerentException(requests, call.err());
                  }
                });
    assertThat(refused).isPositive();
  }
}
