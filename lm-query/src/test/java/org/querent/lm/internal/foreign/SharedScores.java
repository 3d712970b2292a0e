package org.querent.lm.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.io.internal.LineReader;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Format;
import org.querent.lm.internal.NgramSource;

/** The binaries of the shared 5-gram, and KenLM's answers for them. */
public final class SharedScores {
  private SharedScores() {}

  public static Path file(String name) {
    return TestData.shared("kenlm/" + name);
  }

  static Format formatOf(String name) {
    return name.endsWith(".carpa") ? new ConstArpaFormat() : new KenLmFormat();
  }

  public static LanguageModel open(String name) {
    return formatOf(name).open(file(name), LoadOptions.DEFAULT, Progress.NONE);
  }

  public static NgramSource ngrams(String name) {
    return formatOf(name).ngrams(file(name), LoadOptions.DEFAULT, Progress.NONE);
  }

  /** The words of each query, with {@code </s>}. */
  public static List<List<String>> queries() throws IOException {
    return Files.readAllLines(file("queries.txt")).stream()
        .map(line -> LineReader.fields(line + " </s>"))
        .toList();
  }

  /** Checks each score and matched length against the table for the binary {@code name}. */
  static void check(LanguageModel model, String name) throws IOException {
    List<String> expected =
        Files.readAllLines(file(name.contains("quant") ? "scores-quant.tsv" : "scores.tsv"));
    List<List<String>> queries = queries();
    assertThat(queries).hasSameSizeAs(expected).isNotEmpty();
    LmState state = model.newState();
    LmState apart = model.newState();
    for (int line = 0; line < queries.size(); line++) {
      String[] columns = expected.get(line).split("\t");
      String[] scores = columns[1].split(" ");
      String[] lengths = columns[2].split(" ");
      model.beginSentence(state);
      for (int i = 0; i < scores.length; i++) {
        int word = model.vocabulary().id(queries.get(line).get(i));
        String place = "line " + (line + 1) + ", word " + i;
        float score = model.score(state, word, apart);
        assertEquals(score, model.score(state, word, state), place);
        assertEquals(apart, state, place);
        assertEquals(Double.parseDouble(scores[i]), score, 1e-4, place);
        assertEquals(Integer.parseInt(lengths[i]), state.matchedLength(), place);
      }
    }
  }
}
