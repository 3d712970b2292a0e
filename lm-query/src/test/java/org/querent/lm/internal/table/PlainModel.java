package org.querent.lm.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.querent.io.internal.LineReader;
import org.querent.lm.internal.NgramSource;

/** A back-off model as a map, scored by the definition: the oracle for faster forms. */
public record PlainModel(Map<List<String>, Entry> ngrams) implements NgramSource {
  /** The log10 values of one n-gram. */
  public record Entry(float probability, float backoff) {}

  public static PlainModel of(NgramSource source) {
    Map<List<String>, Entry> ngrams = new LinkedHashMap<>();
    List<String> words = source.words();
    source.forEach(
        (ids, length, probability, backoff) -> {
          List<String> ngram = Arrays.stream(ids, 0, length).mapToObj(words::get).toList();
          assertNull(ngrams.put(ngram, new Entry(probability, backoff)), "listed twice");
        });
    return new PlainModel(ngrams);
  }

  /** Reads well-formed ARPA. */
  public static PlainModel ofArpa(Path file) throws IOException {
    Map<List<String>, Entry> ngrams = new LinkedHashMap<>();
    int length = 0;
    for (String line : Files.readAllLines(file)) {
      List<String> fields = LineReader.fields(line);
      if (line.endsWith("-grams:")) {
        length++;
      } else if (length > 0 && fields.size() > length) {
        float backoff = fields.size() > length + 1 ? Float.parseFloat(fields.get(length + 1)) : 0;
        ngrams.put(
            fields.subList(1, length + 1), new Entry(Float.parseFloat(fields.get(0)), backoff));
      }
    }
    return new PlainModel(ngrams);
  }

  public void assertSameAs(PlainModel other, double tolerance) {
    assertEquals(ngrams.size(), other.ngrams.size());
    ngrams.forEach(
        (ngram, entry) -> {
          Entry found = other.ngrams.get(ngram);
          assertNotNull(found, ngram::toString);
          assertEquals(entry.probability, found.probability, tolerance, ngram::toString);
          assertEquals(entry.backoff, found.backoff, tolerance, ngram::toString);
        });
  }

  /** The log10 probability of {@code word} after {@code history}. */
  public double score(List<String> history, String word) {
    List<String> ngram = new ArrayList<>(history);
    ngram.add(word);
    Entry entry = ngrams.get(ngram);
    if (entry != null) {
      return entry.probability;
    }
    Entry context = ngrams.get(history);
    return (context == null ? 0 : context.backoff)
        + score(history.subList(1, history.size()), word);
  }

  /** The sum of the probabilities of all words but {@code <s>}. */
  public double sum(List<String> history, List<String> words) {
    return words.stream()
        .filter(word -> !word.equals("<s>"))
        .mapToDouble(word -> Math.pow(10, score(history, word)))
        .sum();
  }

  @Override
  public int order() {
    return ngrams.keySet().stream().mapToInt(List::size).max().orElseThrow();
  }

  @Override
  public List<String> words() {
    return ngrams.keySet().stream().filter(n -> n.size() == 1).map(n -> n.get(0)).toList();
  }

  @Override
  public void forEach(Visitor visitor) {
    Map<String, Integer> ids = new LinkedHashMap<>();
    words().forEach(word -> ids.put(word, ids.size()));
    ngrams.entrySet().stream()
        .sorted((a, b) -> a.getKey().size() - b.getKey().size())
        .forEach(
            entry ->
                visitor.visit(
                    entry.getKey().stream().mapToInt(ids::get).toArray(),
                    entry.getKey().size(),
                    entry.getValue().probability,
                    entry.getValue().backoff));
  }
}
