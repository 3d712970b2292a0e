package org.querent.decoder.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.Rescorer;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.decoder.internal.standard.Composition;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.io.internal.LineReader;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.SentenceScorer;

class StandardCompositionTest {
  private static final Composition STANDARD = new Composition(Composition.Form.STANDARD, true);

  @Property(tries = 20, seed = "1")
  void everyCompositionGivesTheSameWordsAndCosts(@ForAll long seed) throws IOException {
    RandomTask task = new RandomTask(seed, 8, false);
    Search search = task.search(task.options(1e4f, Integer.MAX_VALUE, 1e4f), true);
    search.run(task, task.correction());
    LatticePath defined = search.bestPath();
    for (Composition.Form form : Composition.Form.values()) {
      Composition cached = new Composition(form, true);
      var pair = task.pair(open(task.small, cached), open(task.large, cached));
      for (Composition composition : List.of(cached, new Composition(form, false))) {
        search.run(task, composition.newCorrection(pair));
        assertSame(search.bestPath(), defined);
        if (defined.reachedFinal()) {
          search.run(task, Correction.NONE);
          var rescored =
              Rescorer.rescore(
                  search.lattice(),
                  composition.newCorrection(pair),
                  Rescorer.Options.exact(task.scales()));
          assertSame(new ShortestPaths(rescored.lattice(), task.scales()).best(), defined);
        }
      }
    }
  }

  @Test
  void scoresAreThoseOfKenLm() throws IOException {
    List<String> expected = Files.readAllLines(TestData.shared("kenlm/scores.tsv"));
    assertTotals(
        TestData.shared("kenlm/model.arpa"),
        expected.stream().map(line -> line.split("\t", -1)[0]).toList());
  }

  @Test
  void modelsWithHolesAndWithoutUnknownScoreAsExpected() throws IOException {
    Path folder = TestData.shared("arpa-forms");
    List<List<String>> sound =
        Files.readAllLines(folder.resolve("expected.tsv")).stream()
            .filter(line -> !line.contains("error:"))
            .map(LineReader::fields)
            .toList();
    assertThat(sound).isNotEmpty();
    for (List<String> row : sound) {
      assertTotals(folder.resolve(row.get(0)), row.subList(1, row.size()));
    }
  }

  private static void assertTotals(Path arpa, List<String> totals) throws IOException {
    SentenceScorer scorer =
        new SentenceScorer(STANDARD.open(arpa, LoadOptions.DEFAULT, Progress.NONE));
    List<String> queries = Files.readAllLines(arpa.resolveSibling("queries.txt"));
    assertThat(queries).hasSameSizeAs(totals);
    for (int i = 0; i < queries.size(); i++) {
      assertThat((double) scorer.score(LineReader.fields(queries.get(i))).total())
          .as("%s: %s", arpa, queries.get(i))
          .isCloseTo(Double.parseDouble(totals.get(i)), within(1e-3));
    }
  }

  private static void assertSame(LatticePath actual, LatticePath expected) {
    assertThat(actual.words()).isEqualTo(expected.words());
    assertThat(actual.graphCost()).isCloseTo(expected.graphCost(), within(1e-3));
    assertThat(actual.acousticCost()).isCloseTo(expected.acousticCost(), within(1e-3));
  }

  private static LanguageModel open(RandomLm lm, Composition composition) throws IOException {
    Path file = Files.writeString(Files.createTempFile("random", ".arpa"), lm.toArpa());
    try {
      return composition.open(file, LoadOptions.DEFAULT, Progress.NONE);
    } finally {
      Files.delete(file);
    }
  }
}
