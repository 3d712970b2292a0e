package org.querent.decoder.internal.results;

import java.util.List;
import java.util.StringJoiner;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;

/** The implementation of {@link Transcript}. */
public record Hypothesis(
    List<Word> words,
    double cost,
    double acousticCost,
    double graphCost,
    boolean reachedFinal,
    List<Transcript> nbest)
    implements Transcript {

  public Hypothesis {
    words = List.copyOf(words);
    nbest = List.copyOf(nbest);
  }

  @Override
  public String text() {
    StringJoiner text = new StringJoiner(" ");
    for (Word word : words) {
      text.add(word.word());
    }
    return text.toString();
  }

  @Override
  public String toString() {
    return text();
  }
}
