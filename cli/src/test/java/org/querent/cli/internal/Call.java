package org.querent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** One run of the program inside the test's JVM. */
public record Call(int status, String out, String err) {
  /** Runs {@code querent} with the text of each argument. */
  public static Call querent(Object... args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int status = Dispatcher.run(words, new Console(out, err, false));
    return new Call(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
