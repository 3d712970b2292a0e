package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DispatcherTest {
  @Test
  void everyCommandHasHelpWithAnExampleOfItself() {
    for (Command command : Commands.all()) {
      String name = command.help().name();
      Call call = querent((Object[]) (name + " --help").split(" "));
      assertThat(call.status()).isZero();
      assertThat(call.out().split("example:")[1]).contains("querent " + name);
      assertThat(querent("--help").out()).contains(name);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "decde a.wav | did you mean decode?",
        "lm scor x | did you mean lm score?",
        "lm | lm score",
        "decode --beem 3 a.wav | did you mean --beam?",
        "decode --max a.wav | did you mean --max-active?",
        "decode a.wav --beam | --beam needs a value",
        "decode --beam 1,5 a.wav | --beam takes a number, not '1,5'",
        "decode --beam -1 a.wav | above 0",
        "decode --beam 1 --beam 2 a.wav | more than once",
        "decode --threads 0 a.wav | whole number from 1",
        "decode --mode fast a.wav | one-pass or rescore or static",
        "decode --scores --features a.ark | not both",
        "decode | an argument is missing",
        "graph out | --lm is needed"
      })
  void wrongCallGetsOneLineAndStatusTwo(String line, String message) {
    Call call = querent((Object[]) line.split(" "));
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.out()).isEmpty();
    assertThat(call.err()).hasLineCount(1).contains(message);
  }
}
