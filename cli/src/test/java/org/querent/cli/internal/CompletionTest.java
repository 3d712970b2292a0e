package org.querent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.io.TestData;

class CompletionTest {
  @ParameterizedTest
  @CsvSource({
    "deco, decode",
    "lm sco, score",
    "--v, --version",
    "decode a.wav --max-ac, --max-active",
    "lm build --quan, --quantize",
    "lm build --max-ac, ''",
    "decode deco, ''"
  })
  void bashCompletes(String typed, String offered) throws IOException {
    String script =
        querent("completion", "bash").out()
            + "COMP_WORDS=(querent "
            + typed
            + "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _querent; echo \"${COMPREPLY[*]}\"";
    Process bash = new ProcessBuilder(TestData.program("bash").toString(), "-c", script).start();
    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo(offered + "\n");
  }
}
