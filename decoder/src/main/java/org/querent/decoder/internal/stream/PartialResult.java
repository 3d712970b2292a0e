package org.querent.decoder.internal.stream;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.querent.decoder.Partial;
import org.querent.decoder.Word;

/** The implementation of {@link Partial}. */
public record PartialResult(List<Word> stable, List<Word> tentative) implements Partial {
  public PartialResult {
    stable = List.copyOf(stable);
    tentative = List.copyOf(tentative);
  }

  @Override
  public String text() {
    return Stream.concat(stable.stream(), tentative.stream()).map(Word::word).collect(joining(" "));
  }

  @Override
  public String toString() {
    return text();
  }
}
