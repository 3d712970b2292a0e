package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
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

  @Test
  void tellsItsVersionAndAnswersHelpBeforeACommand() {
    assertThat(querent("--version").out()).matches("querent \\d+\\.\\d+\\.\\d+\\S*\n");
    assertThat(querent("help", "lm", "score")).isEqualTo(querent("lm", "score", "--help"));
  }

  @Test
  void aClosedPipeEndsTheRunWithoutAWord() throws IOException {
    Pipe pipe = Pipe.open();
    pipe.source().close();
    var err = new ByteArrayOutputStream();
    try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
      assertThat(Dispatcher.run(new String[] {"--help"}, new Console(out, err, false)))
          .isEqualTo(141);
    }
    assertThat(err.toByteArray()).isEmpty();
  }

  @Test
  void aFullHeapIsNamedWhateverWrapsIt() {
    assertThat(Dispatcher.explain(new ExceptionInInitializerError(new OutOfMemoryError())))
        .contains("QUERENT_JAVA_OPTS=-Xmx");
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
