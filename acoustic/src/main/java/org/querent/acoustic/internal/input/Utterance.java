package org.querent.acoustic.internal.input;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.querent.acoustic.AcousticScores;
import org.querent.io.QuerentException;

/**
 * One thing to decode, which is not read until its scores are asked for.
 *
 * @param source what to call it in a message: a file, or a table and a key
 * @param stamp changes with the files that it depends on, apart from its source
 * @param release closes its input, for an utterance that will not be read
 */
public record Utterance(
    String id,
    String source,
    Supplier<AcousticScores> loader,
    Consumer<Consumer<AcousticScores>> reader,
    Supplier<String> stamp,
    Runnable release) {
  /** One that holds nothing open. */
  public Utterance(
      String id,
      String source,
      Supplier<AcousticScores> loader,
      Consumer<Consumer<AcousticScores>> reader) {
    this(id, source, loader, reader, () -> "", () -> {});
  }

  /** One whose scores come all at once. */
  public Utterance(String id, String source, Supplier<AcousticScores> loader) {
    this(id, source, loader, sink -> sink.accept(loader.get()));
  }

  /**
   * Reads the input; call it once, on any thread. This, and reading a frame of stored scores, may
   * throw a {@link QuerentException} that names the source and concerns this utterance alone.
   */
  public AcousticScores scores() {
    return loader.get();
  }

  /** In place of {@link #scores}: hands them out in chunks, so that long audio is never held. */
  public void read(Consumer<AcousticScores> sink) {
    reader.accept(sink);
  }

  Utterance releasedBy(Runnable close) {
    return new Utterance(id, source, loader, reader, stamp, close);
  }

  Utterance stampedBy(Supplier<String> files) {
    return new Utterance(id, source, loader, reader, files, release);
  }

  static Utterance failed(String input, QuerentException failure) {
    return new Utterance(
        input,
        input,
        () -> {
          throw failure;
        });
  }
}
